#pragma once

#include "fairshell/options.hpp"

namespace fairshell {

/// Throws ErrorCode::invalid_option for a value out of range, and ErrorCode::invalid_constraint for
/// a kind of constraint that the method cannot honour.
void validate(const Options& options, const Mesh& mesh);

}  // namespace fairshell
