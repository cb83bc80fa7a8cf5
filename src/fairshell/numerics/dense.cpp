#include "fairshell/numerics/dense.hpp"

namespace fairshell {

Eigen::MatrixXd pseudo_inverse(const Eigen::MatrixXd& matrix) {
  Eigen::MatrixXd gram = matrix.transpose().lazyProduct(matrix);
  invert_in_place(gram);
  return gram.lazyProduct(matrix.transpose());
}

// Gauss-Jordan needs no pivoting on such a matrix and, unlike Eigen's solvers at run-time sizes,
// no allocation: it runs once for every vertex and edge.
void invert_in_place(Eigen::Ref<Eigen::MatrixXd> matrix) {
  for (Eigen::Index k = 0; k < matrix.cols(); ++k) {
    const double pivot = matrix(k, k);
    matrix(k, k) = 1;
    matrix.col(k) /= pivot;
    for (Eigen::Index j = 0; j < matrix.cols(); ++j) {
      if (j == k) continue;
      const double factor = matrix(k, j);
      matrix(k, j) = 0;
      matrix.col(j) -= factor * matrix.col(k);
    }
  }
}

Eigen::MatrixXd orthonormal_basis(const Eigen::MatrixXd& columns, double angle) {
  Eigen::MatrixXd basis(columns.rows(), columns.cols());
  int rank = 0;
  for (const auto& column : columns.colwise()) {
    Eigen::VectorXd rest = column;
    // A second pass restores the orthogonality that cancellation costs the first.
    for (int i = 0; i < 2 * rank; ++i) rest -= basis.col(i % rank).dot(rest) * basis.col(i % rank);
    if (rest.norm() > angle * column.norm()) basis.col(rank++) = rest.normalized();
  }
  return basis.leftCols(rank);
}

}  // namespace fairshell
