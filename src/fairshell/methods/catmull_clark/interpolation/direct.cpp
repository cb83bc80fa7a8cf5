// The limit points of the vertices are a sparse linear map of the control points. It is not
// symmetric, and for some meshes singular, so it is inverted by conjugate gradients on the normal
// equations.
#include "fairshell/methods/catmull_clark/interpolation/feasible_set.hpp"
#include "fairshell/methods/catmull_clark/interpolation/method.hpp"
#include "fairshell/methods/catmull_clark/rules/exact_limit.hpp"
#include "fairshell/numerics/conjugate_gradients.hpp"
#include "fairshell/numerics/products.hpp"
#include "fairshell/numerics/sparse_algebra.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell::interpolation {
namespace {

/// Of the diagonal: how closely a surface must pass a vertex to meet it.
constexpr double vertex_precision = 1e-9;
/// The normal equations square the condition, so the residual must fall well below that precision.
constexpr double direct_reduction = 1e-13;
/// Of the coordinates' norm.
constexpr double coordinate_rounding = 1e-15;
/// Only a system that is all but singular takes so many.
constexpr int most_direct_iterations = 20'000;

void warn_of_missed_vertices(const Job& job, const PointMatrix& misses) {
  const Cage& cage = job.mesh.cage;
  const double precision = vertex_precision * cage.diagonal();
  const auto distance = [&](int v) { return misses.row(v).norm(); };
  int missed = 0;
  int worst = 0;
  for (int v = 0; v < misses.rows(); ++v) {
    if (distance(v) > precision) ++missed;
    if (distance(v) > distance(worst)) worst = v;
  }
  if (missed == 0) return;
  job.report.warn(Severity::surface, "the direct system is singular, so the surface misses " +
                                         counted(missed, "vertex", "vertices") +
                                         ", by as much as " + to_text(distance(worst)) + " at " +
                                         cage.describe(VertexId(worst)) +
                                         "; the method fair, over the whole mesh, meets them all");
}

}  // namespace

Cage direct_control(const Job& job) {
  Cage control = job.mesh.cage;
  const SparseMatrix limits = ExactLimit(control).position_matrix();
  const SparseMatrix transposed = sparse_transpose(limits);
  const Eigen::VectorXd offsets =
      offsets_from(bounding_box(control.points).center(), control.points);
  const PointMatrix targets = as_points(offsets);
  const PointMatrix misses = targets - multiply(limits, targets);

  Eigen::VectorXd right_side(misses.size());
  multiply(transposed, misses, as_points(right_side));

  // Started from no change, the iteration on the normal equations ends at the least change.
  const IterativeSolution solution = conjugate_gradients(
      [&](const Eigen::VectorXd& x, Eigen::VectorXd& image) {
        multiply(transposed, multiply(limits, as_points(x)), as_points(image));
      },
      [](const Eigen::VectorXd& x, Eigen::VectorXd& image) { image = x; }, std::move(right_side),
      {direct_reduction, coordinate_rounding * targets.norm(), most_direct_iterations},
      job.progress);

  add_change(solution.x, control.points);
  warn_of_missed_vertices(job, multiply(limits, as_points(solution.x)) - misses);
  return control;
}

}  // namespace fairshell::interpolation
