#include "fairshell/io/words.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace fairshell {
namespace {

constexpr std::string_view no_break_space = "\u00A0";
constexpr std::string_view typographic_minus = "\u2212";

template <class Number>
std::optional<Number> parse_plain(std::string_view word) {
  Number value{};
  const char* last = word.data() + word.size();
  const auto [stop, error] = std::from_chars(word.data(), last, value);
  if (error != std::errc() || stop != last) return std::nullopt;
  return value;
}

std::string plain_spelling(std::string_view word) {
  if (word.size() > 1 && word[0] == '+' && word[1] != '-') word.remove_prefix(1);
  std::string plain;
  while (!word.empty()) {
    const bool minus = starts_with(word, typographic_minus);
    plain += minus ? '-' : word[0] == 'd' || word[0] == 'D' ? 'e' : word[0];
    word.remove_prefix(minus ? typographic_minus.size() : 1);
  }
  return plain;
}

std::size_t leading_blank(std::string_view text) {
  if (!text.empty() && is_blank(text.front())) return 1;
  return starts_with(text, no_break_space) ? no_break_space.size() : 0;
}

std::size_t trailing_blank(std::string_view text) {
  if (!text.empty() && is_blank(text.back())) return 1;
  return ends_with(text, no_break_space) ? no_break_space.size() : 0;
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (const std::size_t size = leading_blank(text)) text.remove_prefix(size);
  while (const std::size_t size = trailing_blank(text)) text.remove_suffix(size);
  return text;
}

bool starts_with_gap(std::string_view text) {
  if (text[0] != no_break_space[0]) return is_blank(text[0]);
  if (!starts_with(text, no_break_space)) return false;
  const std::string_view after = text.substr(no_break_space.size(), 3);
  return after.size() < 3 || !std::all_of(after.begin(), after.end(), is_digit);
}

std::string_view take_word(std::string_view& text) {
  while (const std::size_t size = leading_blank(text)) text.remove_prefix(size);
  std::size_t length = 0;
  while (length < text.size() && !starts_with_gap(text.substr(length))) ++length;
  const std::string_view word = text.substr(0, length);
  text.remove_prefix(length);
  return word;
}

std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view before = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(before.size() + 1, text.size()));
  return before;
}

std::string_view without_comment(std::string_view line) {
  std::size_t at = line.find('#');
  while (at != std::string_view::npos && at >= 2 && line.substr(at - 2, 2) == "1.") {
    at = line.find('#', at + 1);
  }
  return trimmed(line.substr(0, at));
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::string excerpt(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  const auto inside_a_letter = [&] { return (text[length] & 0xC0) == 0x80; };
  while (length > 0 && length < text.size() && inside_a_letter()) --length;
  std::string shown(text.substr(0, length));
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return '"' + shown + (length < text.size() ? "...\"" : "\"");
}

std::optional<double> parse_number(std::string_view word) {
  std::optional<double> value = parse_plain<double>(word);
  if (!value) value = parse_plain<double>(plain_spelling(word));
  return value && std::isfinite(*value) ? value : std::nullopt;
}

bool spells_non_finite(std::string_view word) {
  const std::string lower = lower_case(word.substr(word.find_first_of("+-") == 0 ? 1 : 0));
  return starts_with(lower, "nan") || starts_with(lower, "1.#") ||
         is_any_of(lower, {"inf", "infinity"});
}

std::optional<long long> parse_integer(std::string_view word) {
  if (const auto plain = parse_plain<long long>(word)) return plain;
  const std::optional<double> value = parse_number(word);
  if (!value || std::abs(*value) > 1e15 || *value != std::floor(*value)) return std::nullopt;
  return static_cast<long long>(*value);
}

}  // namespace fairshell
