#include "fairshell/numerics/conjugate_gradients.hpp"

#include <algorithm>
#include <cmath>

#include "fairshell/support/parallel.hpp"

namespace fairshell {
namespace {

/// Entries for one task: enough to outweigh handing it to a thread, and few enough for its cache.
constexpr int vector_block = 1 << 14;

double parallel_dot(const Eigen::VectorXd& a, const Eigen::VectorXd& b) {
  return parallel_sum(static_cast<int>(a.size()), vector_block, [&](int first, int last) {
    return a.segment(first, last - first).dot(b.segment(first, last - first));
  });
}

}  // namespace

IterativeSolution conjugate_gradients(const LinearMap& matrix, const LinearMap& preconditioner,
                                      Eigen::VectorXd right_side, const StoppingRule& stop,
                                      const Progress& progress) {
  const int size = static_cast<int>(right_side.size());
  IterativeSolution solution{Eigen::VectorXd::Zero(size)};
  Eigen::VectorXd residual = std::move(right_side);
  Eigen::VectorXd direction(size);
  Eigen::VectorXd image(size);

  preconditioner(residual, direction);
  double squared_norm = parallel_dot(residual, direction);
  if (!std::isfinite(squared_norm)) {
    throw Error(ErrorCode::solver_failed, "the equations overflow; use weights nearer to 1");
  }
  const double start = squared_norm;
  const double goal = std::max(start * stop.reduction * stop.reduction, stop.floor * stop.floor);
  double least = start;

  while (squared_norm > goal && solution.iterations < stop.max_iterations) {
    matrix(direction, image);
    const double curvature = parallel_dot(direction, image);
    if (!(curvature > 0)) break;
    const double step = squared_norm / curvature;
    parallel_blocks(size, vector_block, [&](int first, int last) {
      solution.x.segment(first, last - first) += step * direction.segment(first, last - first);
      residual.segment(first, last - first) -= step * image.segment(first, last - first);
    });

    preconditioner(residual, image);
    const double previous = squared_norm;
    squared_norm = parallel_dot(residual, image);
    parallel_blocks(size, vector_block, [&](int first, int last) {
      auto part = direction.segment(first, last - first);
      part = image.segment(first, last - first) + squared_norm / previous * part;
    });

    ++solution.iterations;
    least = std::min(least, squared_norm);
    progress.report(least > goal && goal > 0 ? std::log(start / least) / std::log(start / goal)
                                             : 1);
  }
  solution.converged = squared_norm <= goal;
  return solution;
}

}  // namespace fairshell
