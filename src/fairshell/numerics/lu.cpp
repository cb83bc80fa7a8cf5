#include "fairshell/numerics/lu.hpp"

#include <cmath>
#include <utility>

#include "fairshell/support/assert.hpp"

namespace fairshell {
namespace {

void subtract_multiple(double factor, const double* column, int first, int last, double* target) {
#pragma omp simd
  for (int i = first; i < last; ++i) target[i] -= factor * column[i];
}

}  // namespace

DenseLu::DenseLu(Eigen::MatrixXd matrix) : factors_(std::move(matrix)) {
  FAIRSHELL_ASSERT(factors_.rows() == factors_.cols());
  const int size = static_cast<int>(factors_.rows());
  for (int k = 0; k < size; ++k) {
    int pivot = k;
    for (int i = k + 1; i < size; ++i) {
      if (std::abs(factors_(i, k)) > std::abs(factors_(pivot, k))) pivot = i;
    }
    pivot_rows_.push_back(pivot);
    for (int j = k; j < size; ++j) std::swap(factors_(k, j), factors_(pivot, j));
    for (int i = k + 1; i < size; ++i) factors_(i, k) /= factors_(k, k);
    for (int j = k + 1; j < size; ++j) {
      subtract_multiple(factors_(k, j), &factors_(0, k), k + 1, size, &factors_(0, j));
    }
  }
}

Eigen::MatrixXd DenseLu::solve(Eigen::MatrixXd right_sides) const {
  FAIRSHELL_ASSERT(right_sides.rows() == factors_.rows());
  const int size = static_cast<int>(factors_.rows());
  for (Eigen::Index column = 0; column < right_sides.cols(); ++column) {
    double* const x = &right_sides(0, column);
    for (int k = 0; k < size; ++k) {
      std::swap(x[k], x[pivot_rows_[k]]);
      subtract_multiple(x[k], &factors_(0, k), k + 1, size, x);
    }
    for (int k = size - 1; k >= 0; --k) {
      x[k] /= factors_(k, k);
      subtract_multiple(x[k], &factors_(0, k), 0, k, x);
    }
  }
  return right_sides;
}

}  // namespace fairshell
