#include "fairshell/thin_plate/cholesky.hpp"

#include <Eigen/SparseCholesky>

namespace fairshell::thin_plate {

struct Cholesky::Factors : Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> {};

Cholesky::Cholesky(const SparseMatrix& matrix, double shift) {
  if (matrix.rows() == 0) return;
  auto factors = std::make_shared<Factors>();
  factors->setShift(0, 1 + shift).compute(matrix);
  if (factors->info() != Eigen::Success) {
    throw Error(ErrorCode::solver_failed, "the thin plate's equations are singular");
  }
  factors_ = std::move(factors);
}

Eigen::VectorXd Cholesky::solve(const Eigen::VectorXd& right_side) const {
  if (!factors_) return right_side;
  return factors_->solve(right_side);
}

}  // namespace fairshell::thin_plate
