#include "fairshell/io/points/decimals.hpp"

#include <algorithm>
#include <string>

#include "fairshell/io/words.hpp"

namespace fairshell::point_files {
namespace {

/// The length of the group separator at the front of the text, or 0.
std::size_t group_separator(std::string_view text, char mark) {
  for (const std::string_view separator :
       {mark == '.' ? "," : ".", " ", "'", "\u00A0", "\u202F", "\u2009", "\u2019"}) {
    if (starts_with(text, separator)) return separator.size();
  }
  return 0;
}

std::size_t leading_digits(std::string_view text) {
  return std::find_if_not(text.begin(), text.end(), is_digit) - text.begin();
}

}  // namespace

std::optional<double> decimal_number(std::string_view field, char mark) {
  if (field.find_first_not_of("-0123456789") == std::string_view::npos) return parse_number(field);
  if (field.back() == ',') return std::nullopt;

  std::string plain;
  const auto keep = [&](std::size_t count) {
    plain += field.substr(0, count);
    field.remove_prefix(count);
  };
  keep(std::min(field.find_first_of("0123456789.,"), field.size()));
  const std::size_t first_group = leading_digits(field);
  const bool may_be_grouped = first_group >= 1 && first_group <= 3 && field[0] != '0';
  keep(first_group);
  while (const std::size_t separator = group_separator(field, mark)) {
    field.remove_prefix(separator);
    if (!may_be_grouped || leading_digits(field) != 3) return std::nullopt;
    keep(3);
  }
  if (!field.empty() && field[0] == mark) {
    plain += '.';
    field.remove_prefix(1);
  }
  keep(field.size());
  return parse_number(plain);
}

std::optional<double> any_number(std::string_view field) {
  const std::optional<double> with_point = decimal_number(field, '.');
  return with_point ? with_point : decimal_number(field, ',');
}

}  // namespace fairshell::point_files
