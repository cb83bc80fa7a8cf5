#pragma once

#include <string_view>

#include "fairshell/io/text_file.hpp"

namespace fairshell {

struct UsdToken {
  enum class Kind {
    end,
    /// A line end or a semicolon.
    separator,
    /// A name, a keyword or a number.
    word,
    string,
    /// An @asset@ or a </path>.
    reference,
    /// One of ()[]{}=,
    symbol,
  };
  Kind kind = Kind::end;
  std::string_view text;
  int line = 0;

  bool is_one_of(std::string_view symbols) const {
    return kind == Kind::symbol && symbols.find(text[0]) != std::string_view::npos;
  }
};

/// Cuts a piece of an ASCII USD file into tokens, without the comments.
class UsdScanner {
 public:
  UsdScanner(const TextFile& file, std::string_view text, int line);

  const UsdToken& peek() const { return next_; }
  UsdToken take();
  /// As take(), but an opening bracket is taken with all up to its partner.
  UsdToken take_group();
  void skip_separators();

  [[noreturn]] void fail(const std::string& fault) const { file_.fail_at(next_.line, fault); }

 private:
  void skip_space();
  std::size_t delimited_length(std::string_view open, std::string_view close) const;
  UsdToken scan();

  const TextFile& file_;
  std::string_view rest_;
  int line_;
  UsdToken next_;
};

/// The text that a string token spells.
std::string unquoted(std::string_view token);

}  // namespace fairshell
