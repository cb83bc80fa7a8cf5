#include "fairshell/numerics/cholesky.hpp"

#include <Eigen/SparseCholesky>

namespace fairshell {

struct Cholesky::Factors : Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> {
  /// A well-conditioned matrix fills in with entries that fade with distance. Without those below
  /// rounding, a solve takes time in proportion to the rows.
  void drop_negligible_entries() {
    constexpr double negligible = 1e-17;
    m_matrix.prune([&](Eigen::Index row, Eigen::Index column, double entry) {
      return !(std::abs(entry * entry * pivots[column]) <
               std::abs(negligible * negligible * pivots[row]));
    });
  }

  Eigen::VectorXd pivots;
};

Cholesky::Cholesky(const SparseMatrix& matrix, Shift shift) {
  if (matrix.rows() == 0) return;
  auto factors = std::make_shared<Factors>();
  factors->setShift(shift.absolute, 1 + shift.relative).compute(matrix);
  if (factors->info() != Eigen::Success) {
    throw Error(ErrorCode::solver_failed,
                "the equations are singular; use fewer constraints or samples");
  }
  factors->pivots = factors->vectorD();
  factors->drop_negligible_entries();
  factors_ = std::move(factors);
}

Eigen::MatrixXd Cholesky::solve(const Eigen::MatrixXd& right_side) const {
  if (!factors_) return right_side;
  return factors_->solve(right_side);
}

// Eigen would walk the factor once for each coordinate.
void Cholesky::solve_points(PointMatrix& points) const {
  if (!factors_) return;
  using Entry = Eigen::SparseMatrix<double>::InnerIterator;
  const Eigen::SparseMatrix<double>& lower = factors_->matrixL().nestedExpression();
  PointMatrix y = factors_->permutationP() * points;
  for (Eigen::Index j = 0; j < y.rows(); ++j) {
    const Eigen::RowVector3d known = y.row(j);
    for (Entry entry(lower, j); entry; ++entry) y.row(entry.row()) -= entry.value() * known;
  }
  for (Eigen::Index j = y.rows() - 1; j >= 0; --j) {
    Eigen::RowVector3d rest = y.row(j) / factors_->pivots[j];
    for (Entry entry(lower, j); entry; ++entry) rest -= entry.value() * y.row(entry.row());
    y.row(j) = rest;
  }
  points = factors_->permutationPinv() * y;
}

}  // namespace fairshell
