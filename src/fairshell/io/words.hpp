// Words and numbers in text, read the same in every locale.
#pragma once

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

namespace fairshell {

constexpr bool is_blank(char c) {
  return c == ' ' || (c >= '\t' && c <= '\r');
}

constexpr bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

inline bool starts_with(std::string_view text, std::string_view prefix) {
  return text.substr(0, prefix.size()) == prefix;
}

inline bool ends_with(std::string_view text, std::string_view suffix) {
  return text.size() >= suffix.size() && text.substr(text.size() - suffix.size()) == suffix;
}

inline bool is_any_of(std::string_view word, std::initializer_list<std::string_view> choices) {
  return std::find(choices.begin(), choices.end(), word) != choices.end();
}

/// Without blanks, no-break spaces included, at either end.
std::string_view trimmed(std::string_view text);

/// Whether `text`, which is not empty, starts with a blank that ends a word. A no-break space does,
/// unless three digits follow: then it may group thousands, and to split there would misread them.
bool starts_with_gap(std::string_view text);

/// Removes the first word from `text` and returns it. Empty if there is none.
std::string_view take_word(std::string_view& text);

/// Removes and returns what comes before the first `separator`, and removes that too.
std::string_view take_until(std::string_view& text, char separator);

/// Trimmed, and cut off at a #, unless that is in a number such as 1.#QNAN.
std::string_view without_comment(std::string_view line);

/// Changes ASCII letters only.
std::string lower_case(std::string_view text);

/// In quotes, shortened and without control characters, to show a piece of a file in a message.
std::string excerpt(std::string_view text);

/// The finite number that the whole of `word` spells: 1, +1., -.5, 1E+03, Fortran's 1D3, or with a
/// typographic minus. Commas, NaN and infinities give nothing.
std::optional<double> parse_number(std::string_view word);

/// Whether `word` is how some C library prints NaN or an infinity: nan, -inf, -nan(ind), 1.#QNAN.
bool spells_non_finite(std::string_view word);

/// The whole number that `word` spells, also as 3.0 or 1e3.
std::optional<long long> parse_integer(std::string_view word);

}  // namespace fairshell
