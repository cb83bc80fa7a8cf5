// Eigen factors the matrix as P' L D L' P. The factor L of a well-conditioned matrix fills in with
// entries that fade with distance from the diagonal. Only a copy without those below rounding is
// kept, so that a solve takes time in proportion to the rows.
#include "fairshell/numerics/cholesky.hpp"

#include <Eigen/SparseCholesky>

#include "fairshell/support/assert.hpp"

namespace fairshell {
namespace {

/// Of an entry of L D^½ beside the diagonal one in its row: a tenth of a rounding error.
constexpr double negligible_entry = 1e-17;

using ColumnMatrix = Eigen::SparseMatrix<double>;

/// Counts first, so as to allocate no more than stays.
void copy_significant_entries(const ColumnMatrix& lower, const Eigen::VectorXd& pivots,
                              ColumnMatrix& copy) {
  const auto matters = [&](const ColumnMatrix::InnerIterator& entry) {
    return !(std::abs(entry.value() * entry.value() * pivots[entry.col()]) <
             std::abs(negligible_entry * negligible_entry * pivots[entry.row()]));
  };
  Eigen::Index count = 0;
  for (Eigen::Index j = 0; j < lower.cols(); ++j) {
    for (ColumnMatrix::InnerIterator entry(lower, j); entry; ++entry)
      count += matters(entry) ? 1 : 0;
  }
  copy.resize(lower.rows(), lower.cols());
  copy.reserve(count);
  for (Eigen::Index j = 0; j < lower.cols(); ++j) {
    copy.startVec(j);
    for (ColumnMatrix::InnerIterator entry(lower, j); entry; ++entry) {
      if (matters(entry)) copy.insertBack(entry.row(), j) = entry.value();
    }
  }
  copy.finalize();
}

}  // namespace

struct Cholesky::Factors {
  /// L, without its diagonal of ones.
  ColumnMatrix lower;
  /// D
  Eigen::VectorXd pivots;
  /// P: the row of L for each row of the matrix.
  Eigen::VectorXi order;

  /// In place, for a right side of numbers or of points. divide(value, pivot) applies D's inverse.
  template <class Value, class Divide>
  void solve(Value* x, const Divide& divide) const {
    using Entry = ColumnMatrix::InnerIterator;
    const Eigen::Index n = order.size();
    std::vector<Value> y(n);
    for (Eigen::Index i = 0; i < n; ++i) y[order[i]] = x[i];
    for (Eigen::Index j = 0; j < n; ++j) {
      const Value known = y[j];
      for (Entry entry(lower, j); entry; ++entry) y[entry.row()] -= entry.value() * known;
    }
    for (Eigen::Index j = n - 1; j >= 0; --j) {
      Value rest = divide(y[j], pivots[j]);
      for (Entry entry(lower, j); entry; ++entry) rest -= entry.value() * y[entry.row()];
      y[j] = rest;
    }
    for (Eigen::Index i = 0; i < n; ++i) x[i] = y[order[i]];
  }
};

Cholesky::Cholesky(const SparseMatrix& matrix, Shift shift) {
  FAIRSHELL_ASSERT(matrix.rows() == matrix.cols());
  if (matrix.rows() == 0) return;
  Eigen::SimplicialLDLT<ColumnMatrix> ldlt;
  ldlt.setShift(shift.absolute, 1 + shift.relative).compute(matrix);
  if (ldlt.info() != Eigen::Success) {
    throw Error(ErrorCode::solver_failed,
                "the equations are singular; use fewer constraints or samples");
  }
  auto factors = std::make_shared<Factors>();
  factors->pivots = ldlt.vectorD();
  factors->order = ldlt.permutationP().indices();
  FAIRSHELL_ASSERT(factors->order.size() == matrix.rows());
  copy_significant_entries(ldlt.matrixL().nestedExpression(), factors->pivots, factors->lower);
  factors_ = std::move(factors);
}

Eigen::MatrixXd Cholesky::solve(const Eigen::MatrixXd& right_side) const {
  Eigen::MatrixXd x = right_side;
  if (!factors_) return x;
  FAIRSHELL_ASSERT(x.rows() == factors_->order.size());
  for (Eigen::Index column = 0; column < x.cols(); ++column) {
    factors_->solve(&x(0, column), [](double value, double pivot) { return 1 / pivot * value; });
  }
  return x;
}

// One walk over the factor serves all three coordinates.
void Cholesky::solve_points(PointMatrix& points) const {
  if (!factors_) return;
  FAIRSHELL_ASSERT(points.rows() == factors_->order.size());
  factors_->solve(reinterpret_cast<Point*>(points.data()),
                  [](const Point& value, double pivot) -> Point { return value / pivot; });
}

}  // namespace fairshell
