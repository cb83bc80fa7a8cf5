// The step that `fair` and `similar` share: the least energy that the requirements allow.
#pragma once

#include "fairshell/methods/catmull_clark/interpolation/feasible_set.hpp"
#include "fairshell/numerics/conjugate_gradients.hpp"

namespace fairshell::interpolation {

/// A control mesh, and how it may still change.
struct Solution {
  ControlNet net;
  FeasibleSet feasible;
};

Solution solve_fair(const Job& job);
Solution solve_similar(const Job& job);

/// The energy d' `matrix` d of the control points' offsets d from where they would rest.
struct Quadratic {
  LinearMap matrix;
  /// One value for each control point, of about the size of the matrix's diagonal.
  Eigen::VectorXd diagonal;
  /// If set, adds to its second argument the smooth part of the change due to the forces in its
  /// first.
  LinearMap add_coarse_correction = {};
};

/// Moves the control points, which meet the requirements before and after every iteration. Returns
/// whether they reached the minimum.
bool minimise(const Quadratic& energy, const std::vector<Point>& rest, StoppingRule stop,
              const Progress& progress, Solution& solution);

/// For a solver that stopped short of the minimum unasked.
void warn_of_early_stop(Report& report);

}  // namespace fairshell::interpolation
