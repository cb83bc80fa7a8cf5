#include "fairshell/numerics/sparse_algebra.hpp"

#include "fairshell/support/assert.hpp"

namespace fairshell {

SparseMatrix sparse_transpose(const SparseMatrix& matrix) {
  return matrix.transpose();
}

SparseMatrix sparse_product(const SparseMatrix& left, const SparseMatrix& right) {
  FAIRSHELL_ASSERT(left.cols() == right.rows());
  return left * right;
}

SparseMatrix sparse_sum(const SparseMatrix& first, double factor, const SparseMatrix& second) {
  FAIRSHELL_ASSERT(first.rows() == second.rows() && first.cols() == second.cols());
  return first + factor * second;
}

Eigen::VectorXd apply_rows(const SparseMatrix& rows, const Eigen::Ref<const Eigen::VectorXd>& x) {
  FAIRSHELL_ASSERT(rows.cols() == x.size());
  return rows * x;
}

Eigen::VectorXd combine_rows(const SparseMatrix& rows, const Eigen::VectorXd& weights) {
  Eigen::VectorXd sum = Eigen::VectorXd::Zero(rows.cols());
  add_rows(rows, weights, 1, sum);
  return sum;
}

void add_rows(const SparseMatrix& rows, const Eigen::VectorXd& weights, double factor,
              Eigen::Ref<Eigen::VectorXd> sum) {
  FAIRSHELL_ASSERT(rows.rows() == weights.size() && rows.cols() == sum.size());
  for (Eigen::Index row = 0; row < rows.rows(); ++row) {
    const double weight = factor * weights[row];
    for (SparseMatrix::InnerIterator entry(rows, row); entry; ++entry) {
      sum[entry.index()] += entry.value() * weight;
    }
  }
}

}  // namespace fairshell
