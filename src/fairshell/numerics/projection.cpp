#include "fairshell/numerics/projection.hpp"

#include "fairshell/numerics/sparse_algebra.hpp"

namespace fairshell {

ConstraintProjection::ConstraintProjection(SparseMatrix rows, Shift shift)
    : gram_(sparse_product(rows, sparse_transpose(rows)), shift) {
  rows_.swap(rows);
}

Eigen::VectorXd ConstraintProjection::multipliers(const Eigen::VectorXd& residual) const {
  return gram_.solve(residual);
}

Eigen::VectorXd ConstraintProjection::least_change(const Eigen::VectorXd& residual) const {
  return combine_rows(rows_, multipliers(residual));
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): add_rows() writes through the Ref.
void ConstraintProjection::project(Eigen::Ref<Eigen::VectorXd> change) const {
  if (rows_.rows() == 0) return;
  add_rows(rows_, multipliers(apply_rows(rows_, change)), -1, change);
}

}  // namespace fairshell
