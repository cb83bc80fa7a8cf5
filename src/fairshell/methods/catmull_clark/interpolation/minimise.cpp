#include "fairshell/methods/catmull_clark/interpolation/minimise.hpp"

#include "fairshell/support/parallel.hpp"

namespace fairshell::interpolation {

bool minimise(const Quadratic& energy, const std::vector<Point>& rest, StoppingRule stop,
              const Progress& progress, Solution& solution) {
  const Freedom& freedom = solution.freedom;
  IdVector<VertexId, Point>& points = solution.net.cage.points;
  const Eigen::VectorXd inverse =
      (energy.diagonal.array() > 0).select(energy.diagonal.cwiseInverse(), 0);
  const LinearMap matrix = [&](const Eigen::VectorXd& change, Eigen::VectorXd& forces) {
    energy.matrix(change, forces);
    freedom.unborne(forces);
  };
  const LinearMap preconditioner = [&](const Eigen::VectorXd& forces, Eigen::VectorXd& change) {
    parallel_blocks(points.count(), 16384, [&](int first, int last) {
      for (int i = first; i < last; ++i)
        change.segment<3>(3 * i) = inverse[i] * forces.segment<3>(3 * i);
    });
    if (energy.add_coarse_answer) energy.add_coarse_answer(forces, change);
    freedom.allow(change);
  };

  Eigen::VectorXd forces(3 * points.count());
  {
    Eigen::VectorXd offsets(forces.size());
    as_points(offsets) = as_matrix(rest) - as_matrix(points);
    matrix(offsets, forces);
  }
  stop.floor = 1e-15 * solution.net.base().diagonal() * std::sqrt(energy.diagonal.sum());
  const IterativeSolution change =
      conjugate_gradients(matrix, preconditioner, std::move(forces), stop, progress);
  add_change(change.x, points);
  freedom.satisfy(solution.net);
  return change.converged;
}

void warn_of_early_stop(Report& report) {
  report.warn(Severity::note,
              "the solver stopped before it converged; the surface meets every constraint, but may "
              "be less smooth than it could be");
}

}  // namespace fairshell::interpolation
