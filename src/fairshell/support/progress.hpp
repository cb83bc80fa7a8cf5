#pragma once

#include <string_view>

#include "fairshell/types.hpp"

namespace fairshell {

/// A share of the whole work. Use it on the thread that started the work, never in a parallel loop.
class Progress {
 public:
  /// Reports to nobody.
  Progress() = default;
  /// The callback must outlive this and all its parts.
  explicit Progress(const ProgressCallback& callback) : callback_(callback ? &callback : nullptr) {}

  /// The fractions `from` to `to` of this share, under a new name if a string literal is given.
  Progress part(double from, double to, std::string_view stage = {}) const {
    Progress share = *this;
    share.start_ = start_ + from * length_;
    share.length_ = (to - from) * length_;
    if (!stage.empty()) share.stage_ = stage;
    return share;
  }

  /// Throws ErrorCode::cancelled if the user asks for that.
  void report(double fraction) const {
    if (callback_ != nullptr && !(*callback_)(stage_, start_ + fraction * length_)) {
      throw Error(ErrorCode::cancelled, "cancelled");
    }
  }

 private:
  const ProgressCallback* callback_ = nullptr;
  std::string_view stage_;
  double start_ = 0;
  double length_ = 1;
};

}  // namespace fairshell
