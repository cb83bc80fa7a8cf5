// Products of sparse and of small dense matrices with points.
#pragma once

#include "fairshell/numerics/sparse.hpp"

namespace fairshell {

/// A vector of x, y, z in turn, as one point in each row.
inline Eigen::Map<PointMatrix> as_points(Eigen::VectorXd& x) {
  return {x.data(), x.size() / 3, 3};
}

inline Eigen::Map<const PointMatrix> as_points(const Eigen::VectorXd& x) {
  return {x.data(), x.size() / 3, 3};
}

/// In parallel.
void multiply(const SparseMatrix& matrix, const Eigen::Ref<const PointMatrix>& points,
              Eigen::Ref<PointMatrix> image);
PointMatrix multiply(const SparseMatrix& matrix, const Eigen::Ref<const PointMatrix>& points);

/// The matrix whose product with another picks these rows of it.
SparseMatrix selection_matrix(const std::vector<int>& rows, int count);

/// A small dense matrix, laid out so that its product with points vectorises.
class PackedMatrix {
 public:
  /// Rows are taken this many at a time.
  static constexpr int lanes = 8;

  PackedMatrix() = default;
  explicit PackedMatrix(const Eigen::MatrixXd& matrix);

  /// `image` must have room for the rows, rounded up to a multiple of `lanes`.
  void apply(const Vector* points, Vector* image) const;
  /// The same for one number in each column.
  void apply(const double* values, double* image) const;
  /// Gives the x of all those rows, then their y, then their z.
  void apply_by_coordinate(const Vector* points, double* xyz) const;

 private:
  int columns_ = 0;
  std::vector<double> entries_;
};

}  // namespace fairshell
