#pragma once

#include <vector>

#include <Eigen/Core>

namespace fairshell {

/// Gaussian elimination with row pivoting, for small dense systems that need not be symmetric.
/// Eigen's PartialPivLU brings its blocked matrix product along, which takes seconds to compile.
class DenseLu {
 public:
  /// The matrix must be square and regular.
  explicit DenseLu(Eigen::MatrixXd matrix);

  /// For each column.
  Eigen::MatrixXd solve(Eigen::MatrixXd right_sides) const;

 private:
  /// U, and below the diagonal the multipliers of each step, in that step's order of rows.
  Eigen::MatrixXd factors_;
  std::vector<int> pivot_rows_;
};

}  // namespace fairshell
