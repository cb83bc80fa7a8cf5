// Elimination with full pivoting solves the equations for some of the unknowns, in terms of the
// others. So they hold to rounding, however ill-conditioned the form may be.
#include "fairshell/numerics/constrained_minimum.hpp"

#include <vector>

#include "fairshell/numerics/lu.hpp"
#include "fairshell/numerics/small_products.hpp"

namespace fairshell {
namespace {

/// Of the largest coefficient. A dependent equation leaves a few hundred roundings at most.
constexpr double least_pivot = 1e-12;

/// Brings the first columns of a matrix into reduced row echelon form, up to their order and that
/// of the rows. Returns the row that each column is the pivot of, or -1.
std::vector<int> eliminate(Eigen::MatrixXd& rows, int columns) {
  std::vector<int> pivot_rows(columns, -1);
  const double negligible = least_pivot * rows.leftCols(columns).cwiseAbs().maxCoeff();
  for (int k = 0; k < rows.rows(); ++k) {
    int row = 0;
    int column = 0;
    if (rows.block(k, 0, rows.rows() - k, columns).cwiseAbs().maxCoeff(&row, &column) <= negligible)
      break;
    rows.row(k).swap(rows.row(k + row));
    const Eigen::RowVectorXd pivot_row = rows.row(k) / rows(k, column);
    const Eigen::VectorXd factors = rows.col(column);
    for (int j = 0; j < rows.cols(); ++j) rows.col(j) -= pivot_row[j] * factors;
    rows.row(k) = pivot_row;
    pivot_rows[column] = k;
  }
  return pivot_rows;
}

}  // namespace

Eigen::MatrixXd constrained_minima(const Eigen::MatrixXd& form, const Eigen::MatrixXd& loads,
                                   const Eigen::MatrixXd& equations,
                                   const Eigen::MatrixXd& values) {
  const int size = static_cast<int>(form.rows());
  Eigen::MatrixXd rows(equations.rows(), size + values.cols());
  rows << equations, values;
  const std::vector<int> pivot_rows = eliminate(rows, size);

  std::vector<int> free;
  for (int i = 0; i < size; ++i) {
    if (pivot_rows[i] < 0) free.push_back(i);
  }
  Eigen::MatrixXd particular = Eigen::MatrixXd::Zero(size, values.cols());
  Eigen::MatrixXd null_space(size, free.size());
  for (int i = 0; i < size; ++i) {
    const int row = pivot_rows[i];
    if (row >= 0) particular.row(i) = rows.row(row).tail(values.cols());
    for (int k = 0; k < null_space.cols(); ++k) {
      null_space(i, k) = row >= 0 ? -rows(row, free[k]) : static_cast<double>(i == free[k]);
    }
  }
  const DenseLu reduced(transposed_times(null_space, times(form, null_space)));
  return particular + times(null_space, reduced.solve(transposed_times(
                                            null_space, loads - times(form, particular))));
}

}  // namespace fairshell
