#include "fairshell/methods/catmull_clark/interpolation/method.hpp"
#include "fairshell/methods/catmull_clark/rules/exact_limit.hpp"
#include "fairshell/numerics/conjugate_gradients.hpp"
#include "fairshell/numerics/products.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell::interpolation {
namespace {

void warn_of_missed_vertices(const Job& job, const Eigen::VectorXd& distances) {
  const Cage& cage = job.mesh.cage;
  const Eigen::Index missed = (distances.array() > 1e-9 * cage.diagonal()).count();
  if (missed == 0) return;
  int worst = 0;
  distances.maxCoeff(&worst);
  job.report.warn(Severity::surface, "the direct system is singular, so the surface misses " +
                                         counted(missed, "vertex", "vertices") +
                                         ", by as much as " + to_text(distances[worst]) + " at " +
                                         cage.describe(VertexId(worst)) +
                                         "; the method fair, over the whole mesh, meets them all");
}

}  // namespace

Cage direct_control(const Job& job) {
  Cage control = job.mesh.cage;
  const SparseMatrix limits = ExactLimit(control).position_matrix();
  const SparseMatrix transposed = limits.transpose();
  const PointMatrix targets =
      as_matrix(control.points).rowwise() - bounding_box(control.points).center().transpose();
  const PointMatrix misses = targets - multiply(limits, targets);

  // Started from no change, the iteration on the normal equations ends at the least change.
  const IterativeSolution solution = conjugate_gradients(
      [&](const Eigen::VectorXd& x, Eigen::VectorXd& image) {
        as_points(image) = multiply(transposed, multiply(limits, as_points(x)));
      },
      [](const Eigen::VectorXd& x, Eigen::VectorXd& image) { image = x; },
      multiply(transposed, misses).reshaped<Eigen::RowMajor>(),
      {1e-13, 1e-15 * targets.norm(), 20'000}, job.progress);

  as_matrix(control.points) += as_points(solution.x);
  warn_of_missed_vertices(job, (multiply(limits, as_points(solution.x)) - misses).rowwise().norm());
  return control;
}

}  // namespace fairshell::interpolation
