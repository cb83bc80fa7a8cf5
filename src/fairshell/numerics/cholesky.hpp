// The sparse direct solver, compiled once.
#pragma once

#include <memory>

#include "fairshell/numerics/sparse.hpp"

namespace fairshell {

/// What is added to the diagonal of a positive semidefinite matrix, to make it definite.
struct Shift {
  double absolute = 0;
  /// As a fraction of each entry.
  double relative = 0;
};

class Cholesky {
 public:
  /// Of a matrix without rows.
  Cholesky() = default;
  /// Throws ErrorCode::solver_failed.
  Cholesky(const SparseMatrix& matrix, Shift shift);

  /// For each column.
  Eigen::MatrixXd solve(const Eigen::MatrixXd& right_side) const;
  /// The same in place, and faster.
  void solve_points(PointMatrix& points) const;

 private:
  struct Factors;
  std::shared_ptr<const Factors> factors_;
};

}  // namespace fairshell
