// Numbers as spreadsheets write them: with a decimal point or comma, and digits in groups.
#pragma once

#include <optional>
#include <string_view>

namespace fairshell::point_files {

/// The number, if the field is one with this decimal mark, '.' or ','. The other mark, spaces and
/// apostrophes may separate groups of three digits.
std::optional<double> decimal_number(std::string_view field, char mark);

/// With a decimal point if it can be read so, and otherwise with a decimal comma.
std::optional<double> any_number(std::string_view field);

}  // namespace fairshell::point_files
