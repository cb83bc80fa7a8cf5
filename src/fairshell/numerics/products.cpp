#include "fairshell/numerics/products.hpp"

#include <cstring>

#include "fairshell/support/parallel.hpp"
#include "fairshell/support/simd.hpp"

namespace fairshell {
namespace {

/// Spelled out, because the compiler's own choice of vectors depends on how the sums are stored.
using FourRows = double __attribute__((vector_size(4 * sizeof(double))));

/// For `Groups` groups of rows from `first` on. Unrolled, so that the sums stay in registers.
template <int Size, int Groups, class Store>
void packed_rows(const double* matrix, std::size_t first, std::size_t columns, const double* values,
                 const Store& store) {
  constexpr int lanes = PackedMatrix::lanes;
  constexpr int rows = Groups * lanes;
  const double* entries = matrix + first * columns;
  FourRows sums[Size][rows / 4] = {};
  for (const double* value = values; value != values + Size * columns; value += Size) {
#pragma GCC unroll 4
    for (int row = 0; row < rows; row += 4) {
      FourRows weights;
      std::memcpy(&weights, entries + columns * (row - row % lanes) + row % lanes, sizeof(weights));
#pragma GCC unroll 3
      for (int k = 0; k < Size; ++k) sums[k][row / 4] += weights * value[k];
    }
    entries += lanes;
  }
#pragma GCC unroll 3
  for (int k = 0; k < Size; ++k) {
#pragma GCC unroll 4
    for (int row = 0; row < rows; row += 4) store(first + row, k, sums[k][row / 4]);
  }
}

/// Takes `Size` numbers for each column, and calls store(row, k, sums) with the products of four
/// rows and the k-th of them. Two groups of rows at a time give the processor enough independent
/// sums.
template <int Size, class Store>
void packed_product(const std::vector<double>& matrix, int columns, const double* values,
                    const Store& store) {
  constexpr std::size_t pair = std::size_t{2} * PackedMatrix::lanes;
  const std::size_t rows = columns > 0 ? matrix.size() / columns : 0;
  std::size_t first = 0;
  for (; first + pair <= rows; first += pair)
    packed_rows<Size, 2>(matrix.data(), first, columns, values, store);
  if (first < rows) packed_rows<Size, 1>(matrix.data(), first, columns, values, store);
}

FAIRSHELL_VECTORISED void packed_to_points(const std::vector<double>& matrix, int columns,
                                           const Vector* points, Vector* image) {
  packed_product<3>(matrix, columns, reinterpret_cast<const double*>(points),
                    [&](std::size_t row, int k, const FourRows& sums) {
#pragma GCC unroll 4
                      for (int i = 0; i < 4; ++i) image[row + i][k] = sums[i];
                    });
}

FAIRSHELL_VECTORISED void packed_to_coordinates(const std::vector<double>& matrix, int columns,
                                                const Vector* points, double* xyz) {
  const std::size_t rows = columns > 0 ? matrix.size() / columns : 0;
  packed_product<3>(matrix, columns, reinterpret_cast<const double*>(points),
                    [&](std::size_t row, int k, const FourRows& sums) {
                      std::memcpy(xyz + k * rows + row, &sums, sizeof(sums));
                    });
}

FAIRSHELL_VECTORISED void packed_to_numbers(const std::vector<double>& matrix, int columns,
                                            const double* values, double* image) {
  packed_product<1>(matrix, columns, values, [&](std::size_t row, int, const FourRows& sums) {
    std::memcpy(image + row, &sums, sizeof(sums));
  });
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
  packed_to_points(entries_, columns_, points, image);
}

void PackedMatrix::apply(const double* values, double* image) const {
  packed_to_numbers(entries_, columns_, values, image);
}

void PackedMatrix::apply_by_coordinate(const Vector* points, double* xyz) const {
  packed_to_coordinates(entries_, columns_, points, xyz);
}

}  // namespace fairshell
