#pragma once

#include "fairshell/options.hpp"
#include "fairshell/repair/repair_state.hpp"

namespace fairshell {

/// Joins pairs of triangles into quads, each in the place of its first triangle. It never removes
/// an edge that is to be sharp or cut, or lies between parts, nor joins a face that a constraint
/// names.
void join_triangles(RepairState& state, const Options& options);

}  // namespace fairshell
