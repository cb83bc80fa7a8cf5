// Projected conjugate gradients. The points start feasible, every gradient is reduced to the
// unknowns, and every preconditioned step is made feasible again, so the requirements hold wherever
// the iteration stops.
#include "fairshell/methods/catmull_clark/interpolation/minimise.hpp"

#include "fairshell/support/assert.hpp"
#include "fairshell/support/parallel.hpp"

namespace fairshell::interpolation {
namespace {

/// Of the diagonal. The forces from moves this small are noise, and iterating on them gains
/// nothing.
constexpr double point_rounding = 1e-15;

}  // namespace

bool minimise(const Quadratic& energy, const std::vector<Point>& rest, StoppingRule stop,
              const Progress& progress, Solution& solution) {
  const FeasibleSet& feasible = solution.feasible;
  IdVector<VertexId, Point>& points = solution.net.cage.points;
  FAIRSHELL_ASSERT(rest.size() == points.size() && energy.diagonal.size() == points.count());
  Eigen::VectorXd inverse(points.count());
  for (int i = 0; i < points.count(); ++i)
    inverse[i] = energy.diagonal[i] > 0 ? 1 / energy.diagonal[i] : 0;

  const LinearMap matrix = [&](const Eigen::VectorXd& change, Eigen::VectorXd& forces) {
    energy.matrix(change, forces);
    feasible.reduce(forces);
  };
  const LinearMap preconditioner = [&](const Eigen::VectorXd& forces, Eigen::VectorXd& change) {
    parallel_blocks(points.count(), points_per_task, [&](int first, int last) {
      for (int i = first; i < last; ++i)
        change.segment<3>(3 * i) = inverse[i] * forces.segment<3>(3 * i);
    });
    if (energy.add_coarse_correction) energy.add_coarse_correction(forces, change);
    feasible.allow(change);
  };

  Eigen::VectorXd forces(3 * points.count());
  {
    Eigen::VectorXd offsets(forces.size());
    as_points(offsets) = as_matrix(rest) - as_matrix(points);
    matrix(offsets, forces);
  }
  stop.floor = point_rounding * solution.net.base().diagonal() * std::sqrt(energy.diagonal.sum());
  const IterativeSolution change =
      conjugate_gradients(matrix, preconditioner, std::move(forces), stop, progress);
  add_change(change.x, points);
  feasible.satisfy(solution.net);
  return change.converged;
}

void warn_of_early_stop(Report& report) {
  report.warn(Severity::note,
              "the solver stopped before it converged; the surface meets every constraint, but may "
              "be less smooth than it could be");
}

}  // namespace fairshell::interpolation
