// The coarse level of a two-level preconditioner.
//
// Where many vertices are free, the surface spans wide gaps, and the diagonal alone would need
// thousands of iterations to carry a force across them.
#pragma once

#include "fairshell/methods/catmull_clark/interpolation/minimise.hpp"

namespace fairshell::interpolation {

/// For Quadratic::add_coarse_correction: solves the same problem directly on the unsubdivided cage,
/// in and near the gaps. Unset if every face has a vertex that is interpolated.
LinearMap coarse_correction(const Solution& solution, const Cage& mesh, const FairOptions& weights);

}  // namespace fairshell::interpolation
