// Numbers and lists in messages and files, the same in every locale.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "fairshell/types.hpp"

namespace fairshell {

/// Six significant digits, for people.
std::string to_text(double value);

/// "(1, 2.5, -3)", with enough digits to find the point in map coordinates.
std::string to_text(const Point& point);

/// The shortest text that reads back as the same number, for files.
std::string to_exact_text(double value);

/// "1 face", "2 faces". The plural is the singular and an s unless it is given.
std::string counted(long long count, std::string_view singular, std::string_view plural = {});

std::string joined(const std::vector<std::string>& items, const std::string& separator);
/// "a, b or c".
std::string alternatives(std::vector<std::string> items);

}  // namespace fairshell
