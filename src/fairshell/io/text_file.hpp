// The one way in which files are loaded, and text is decoded and read line by line.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "fairshell/types.hpp"

namespace fairshell {

/// Also reads pipes. Throws ErrorCode::unreadable_file, or limit_exceeded before reading much.
std::string read_bytes(const std::filesystem::path& file);

/// The path as valid UTF-8, for messages and names.
std::string path_text(const std::filesystem::path& file);

/// Its failures are Errors that begin "name:line: ".
class TextFile {
 public:
  /// Decodes as decode_text() does. Throws ErrorCode::malformed_file for an empty or binary file.
  TextFile(std::string name, std::string bytes);
  explicit TextFile(const std::filesystem::path& file);

  const std::string& name() const { return name_; }
  /// UTF-8 with "\n" line ends.
  const std::string& text() const { return text_; }

  /// Moves on to the next line, at first to line 1. False at the end.
  bool next_line();
  /// The current line, without its end.
  std::string_view line() const { return {text_.data() + line_start_, line_size_}; }
  int line_number() const { return line_number_; }

  /// "name:line"
  std::string place() const { return place(line_number_); }
  std::string place(int line) const { return name_ + ":" + std::to_string(line); }

  [[noreturn]] void fail(const std::string& fault,
                         ErrorCode code = ErrorCode::malformed_file) const {
    fail_at(line_number_, fault, code);
  }
  [[noreturn]] void fail_at(int line, const std::string& fault,
                            ErrorCode code = ErrorCode::malformed_file) const;

  /// As parse_number() and parse_integer(), but failing at the current line with the reason.
  double number(std::string_view word) const;
  long long integer(std::string_view word) const;
  /// Removes three numbers from the front of `words`.
  Point take_point(std::string_view& words) const;
  /// The same, but zero for NaN, which exporters write as the normal of a face without area.
  Vector take_normal(std::string_view& words) const;

 private:
  std::string name_;
  std::string text_;
  std::size_t line_start_ = 0;
  std::size_t line_size_ = 0;
  int line_number_ = 0;
};

/// Why `word` is no number, and what to do about it.
std::string number_fault(std::string_view word);

}  // namespace fairshell
