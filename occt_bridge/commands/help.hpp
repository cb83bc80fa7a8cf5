// A command's syntax, written out for people.
#pragma once

#include <string>

#include "commands/syntax.hpp"

namespace fairshell {

/// "convert MESH -o OUT [OPTIONS]".
std::string synopsis(const Syntax& syntax);

/// "-o, --output OUT".
std::string spelling(const Flag& flag);

/// The summary, the flags and the examples, for 80 columns.
std::string help_text(const Syntax& syntax);

}  // namespace fairshell
