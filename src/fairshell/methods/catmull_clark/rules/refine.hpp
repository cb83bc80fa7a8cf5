// One step of Catmull-Clark subdivision, by OpenSubdiv's rules. The result is numbered as
// mesh/split.hpp says.
#pragma once

#include "fairshell/methods/catmull_clark/rules/sharpness.hpp"
#include "fairshell/numerics/sparse.hpp"

namespace fairshell {

/// An all-quad cage with the same limit surface.
Cage refine(const Cage& coarse);

/// The points of refine(coarse) as stencils over those of `coarse`.
SparseMatrix refinement_matrix(const Cage& coarse);

/// The rows of that matrix for some vertices of the split.
SparseMatrix refinement_matrix(const Topology& coarse, const Sharpness& sharpness,
                               const std::vector<VertexId>& fine_vertices);

}  // namespace fairshell
