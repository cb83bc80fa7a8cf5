#pragma once

#include <string_view>

#include "fairshell/options.hpp"

namespace fairshell {

/// As the command line spells it.
std::string_view name_of(Method method);

/// Throws ErrorCode::invalid_option for a value out of range, and ErrorCode::invalid_constraint for
/// a kind of constraint that the method cannot honour.
void validate(const Options& options, const Mesh& mesh);

}  // namespace fairshell
