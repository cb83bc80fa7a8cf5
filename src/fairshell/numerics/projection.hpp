// Orthogonal projection onto the solutions of sparse linear equations C x = b.
//
// The least change that makes up for a residual r is a combination of the rows, Cᵀ λ, whose
// Lagrange multipliers solve C Cᵀ λ = r. That Gram matrix is factored once. A slight shift of its
// diagonal lets rows depend on each other, at the price of leaving a part of r as small as the
// shift, which a second round removes.
#pragma once

#include "fairshell/numerics/cholesky.hpp"

namespace fairshell {

/// For rows of about unit length: some hundred times the rounding error of their Gram matrix. Rows
/// that are independent by less than the root of this count as dependent.
inline constexpr double dependent_rows_shift = 1e-13;

class ConstraintProjection {
 public:
  /// There may be no rows. Throws ErrorCode::solver_failed.
  ConstraintProjection(SparseMatrix rows, Shift shift);

  const SparseMatrix& rows() const { return rows_; }

  /// λ. It is huge on rows that contradict each other.
  Eigen::VectorXd multipliers(const Eigen::VectorXd& residual) const;
  /// The shortest x for which C x is the residual.
  Eigen::VectorXd least_change(const Eigen::VectorXd& residual) const;
  /// Onto the null space of C: removes the part of a change that would break the equations.
  void project(Eigen::Ref<Eigen::VectorXd> change) const;

 private:
  SparseMatrix rows_;
  Cholesky gram_;
};

}  // namespace fairshell
