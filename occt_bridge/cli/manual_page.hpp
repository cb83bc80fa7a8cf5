#pragma once

#include <string>
#include <vector>

#include "commands/syntax.hpp"

namespace fairshell {

/// fairshell(1), in troff.
std::string manual_page(const std::vector<Syntax>& commands);

}  // namespace fairshell
