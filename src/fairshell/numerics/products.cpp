#include "fairshell/numerics/products.hpp"

#include "fairshell/support/parallel.hpp"
#include "fairshell/support/simd.hpp"

namespace fairshell {
namespace {

FAIRSHELL_VECTORISED void apply_packed(const double* entries, const double* end, int columns,
                                       const Vector* points, Vector* image) {
  constexpr int lanes = PackedMatrix::lanes;
  for (; entries != end; image += lanes) {
    double sums[3][lanes] = {};
    for (int column = 0; column < columns; ++column, entries += lanes) {
#pragma GCC unroll 3
      for (int axis = 0; axis < 3; ++axis) {
#pragma GCC unroll 8
        for (int row = 0; row < lanes; ++row)
          sums[axis][row] += entries[row] * points[column][axis];
      }
    }
    for (int row = 0; row < lanes; ++row) image[row] = {sums[0][row], sums[1][row], sums[2][row]};
  }
}

}  // namespace

void multiply(const SparseMatrix& matrix, const Eigen::Ref<const PointMatrix>& points,
              Eigen::Ref<PointMatrix> image) {
  parallel_blocks(static_cast<int>(matrix.rows()), 4096, [&](int first, int last) {
    for (int row = first; row < last; ++row) {
      Eigen::RowVector3d sum = Eigen::RowVector3d::Zero();
      for (SparseMatrix::InnerIterator entry(matrix, row); entry; ++entry) {
        sum += entry.value() * points.row(entry.index());
      }
      image.row(row) = sum;
    }
  });
}

PointMatrix multiply(const SparseMatrix& matrix, const Eigen::Ref<const PointMatrix>& points) {
  PointMatrix image(matrix.rows(), 3);
  multiply(matrix, points, image);
  return image;
}

SparseMatrix selection_matrix(const std::vector<int>& rows, int count) {
  SparseMatrix matrix(static_cast<int>(rows.size()), count);
  matrix.reserve(matrix.rows());
  for (int i = 0; i < matrix.rows(); ++i) {
    matrix.startVec(i);
    matrix.insertBack(i, rows[i]) = 1;
  }
  matrix.finalize();
  return matrix;
}

PackedMatrix::PackedMatrix(const Eigen::MatrixXd& matrix)
    : columns_(static_cast<int>(matrix.cols())) {
  for (int first = 0; first < matrix.rows(); first += lanes) {
    for (int column = 0; column < columns_; ++column) {
      for (int row = first; row < first + lanes; ++row) {
        entries_.push_back(row < matrix.rows() ? matrix(row, column) : 0);
      }
    }
  }
}

void PackedMatrix::apply(const Vector* points, Vector* image) const {
  apply_packed(entries_.data(), entries_.data() + entries_.size(), columns_, points, image);
}

}  // namespace fairshell
