#include "fairshell/numerics/small_products.hpp"

#include "fairshell/support/assert.hpp"

namespace fairshell {

Eigen::MatrixXd times(const Eigen::MatrixXd& a, const Eigen::MatrixXd& b) {
  FAIRSHELL_ASSERT(a.cols() == b.rows());
  return a * b;
}

std::vector<Point> times(const SparseMatrix& a, const std::vector<Point>& b) {
  FAIRSHELL_ASSERT(a.cols() == static_cast<Eigen::Index>(b.size()));
  std::vector<Point> result(a.rows(), Point::Zero());
  for (int row = 0; row < a.rows(); ++row) {
    for (SparseMatrix::InnerIterator entry(a, row); entry; ++entry) {
      result[row] += entry.value() * b[entry.index()];
    }
  }
  return result;
}

Eigen::MatrixXd transposed_times(const Eigen::MatrixXd& a, const Eigen::MatrixXd& b) {
  FAIRSHELL_ASSERT(a.rows() == b.rows());
  Eigen::MatrixXd result(a.cols(), b.cols());
  for (Eigen::Index j = 0; j < b.cols(); ++j) {
    for (Eigen::Index i = 0; i < a.cols(); ++i) result(i, j) = a.col(i).dot(b.col(j));
  }
  return result;
}

SparseMatrix transposed_times(const SparseMatrix& a, const SparseMatrix& b) {
  FAIRSHELL_ASSERT(a.rows() == b.rows());
  Triplets terms;
  for (int row = 0; row < a.rows(); ++row) {
    for (SparseMatrix::InnerIterator left(a, row); left; ++left) {
      for (SparseMatrix::InnerIterator right(b, row); right; ++right) {
        terms.emplace_back(left.index(), right.index(), left.value() * right.value());
      }
    }
  }
  return sparse_matrix(static_cast<int>(a.cols()), static_cast<int>(b.cols()), terms);
}

std::vector<Point> transposed_times(const SparseMatrix& a, const std::vector<Point>& b) {
  FAIRSHELL_ASSERT(a.rows() == static_cast<Eigen::Index>(b.size()));
  std::vector<Point> result(a.cols(), Point::Zero());
  for (int row = 0; row < a.rows(); ++row) {
    for (SparseMatrix::InnerIterator entry(a, row); entry; ++entry) {
      result[entry.index()] += entry.value() * b[row];
    }
  }
  return result;
}

}  // namespace fairshell
