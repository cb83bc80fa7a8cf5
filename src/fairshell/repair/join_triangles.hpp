#pragma once

#include "fairshell/options.hpp"
#include "fairshell/repair/draft.hpp"

namespace fairshell {

/// Joins pairs of triangles into quads, each in the place of its first triangle. It never removes
/// an edge that is to be sharp or cut, or lies between parts, nor joins a face that a constraint
/// names.
void join_triangles(Draft& draft, const Options& options);

}  // namespace fairshell
