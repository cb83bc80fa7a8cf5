// The XML files in a zip archive, streamed from memory. Nothing is unpacked whole or to disk.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace fairshell {

/// A start tag. Names are without their namespace prefixes.
struct XmlElement {
  std::string_view name;
  /// Names and values in turn, ending in a null pointer.
  const char** attributes;
  int line;

  std::optional<std::string_view> attribute(std::string_view wanted) const;
};

class XmlArchive {
 public:
  /// The bytes must outlive this. Every failure is an Error that starts with `name`.
  XmlArchive(std::string name, std::string_view bytes);
  ~XmlArchive();

  /// Visits the elements of an entry in order. Refuses to unpack more, over all calls, than is
  /// plausible for the archive's size. `visit` may throw, but not call this.
  void read(std::string_view entry, const std::function<void(const XmlElement&)>& visit);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace fairshell
