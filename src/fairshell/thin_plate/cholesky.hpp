#pragma once

#include <memory>

#include "fairshell/support/sparse.hpp"

namespace fairshell::thin_plate {

/// Solves with a sparse positive semidefinite matrix whose diagonal is enlarged by the fraction
/// `shift`, which makes it definite.
class Cholesky {
 public:
  Cholesky() = default;
  /// Throws ErrorCode::solver_failed.
  Cholesky(const SparseMatrix& matrix, double shift);

  Eigen::VectorXd solve(const Eigen::VectorXd& right_side) const;

 private:
  struct Factors;
  std::shared_ptr<const Factors> factors_;
};

}  // namespace fairshell::thin_plate
