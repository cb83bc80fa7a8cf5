#include "fairshell/methods/thin_plate/energy.hpp"

#include <array>

#include "fairshell/support/simd.hpp"

namespace fairshell::thin_plate {
namespace {

using Difference = std::initializer_list<std::pair<int, double>>;

void add_square(Triplets& entries, double weight, Difference terms) {
  for (const auto& [row, a] : terms) {
    for (const auto& [column, b] : terms) entries.emplace_back(row, column, weight * a * b);
  }
}

/// A column with two on each side, the boundary standing in for any beyond it.
struct Columns {
  std::array<const double*, 5> values;
  /// For the middle three: 1, or 0 if there is no second difference across it.
  std::array<double, 3> is_inner;
};

double bend(double before, double here, double after) {
  return (after - here) - (here - before);
}

// Differences of differences, and not the mask: then rounding errors are forces in balance, which
// cannot bend a large grid.
FAIRSHELL_VECTORISED void bend_column(Columns near, Eigen::Index n, double* __restrict moment,
                                      double* __restrict force) {
  // Not structured bindings, which Clang refuses in an OpenMP loop.
  const double* a = near.values[0];
  const double* b = near.values[1];
  const double* c = near.values[2];
  const double* d = near.values[3];
  const double* e = near.values[4];
  const double before = near.is_inner[0];
  const double here = near.is_inner[1];
  const double after = near.is_inner[2];
#pragma omp simd
  for (Eigen::Index i = 0; i < n; ++i) {
    moment[i] = 2 * bend(b[i], c[i], d[i]);
    force[i] = before * bend(a[i], b[i], c[i]) - here * moment[i] + after * bend(c[i], d[i], e[i]);
  }
  const double weight = (1 + here) / 2;
#pragma omp simd
  for (Eigen::Index i = 1; i < n - 1; ++i) moment[i] += weight * bend(c[i - 1], c[i], c[i + 1]);
#pragma omp simd
  for (Eigen::Index i = 1; i < n - 1; ++i)
    force[i] += bend(moment[i - 1], moment[i], moment[i + 1]);
  force[0] = force[0] / 2 + (moment[1] - moment[0]);
  force[n - 1] = force[n - 1] / 2 + (moment[n - 2] - moment[n - 1]);
}

/// Turns column j of E p into that of the plate in tension.
void add_stretching(const GridView& grid, Eigen::Index j, const Elasticity& elasticity,
                    Eigen::ArrayXd& force) {
  const auto pull = [&](Eigen::Index i, Eigen::Index k, Eigen::Index l) {
    const bool exists = k >= 0 && l >= 0 && k < grid.rows() && l < grid.cols();
    return exists ? grid(i, j) - grid(k, l) : 0;
  };
  for (Eigen::Index i = 0; i < grid.rows(); ++i) {
    const double stretch =
        boundary_weight(j, grid.cols()) * (pull(i, i - 1, j) + pull(i, i + 1, j)) +
        boundary_weight(i, grid.rows()) * (pull(i, i, j - 1) + pull(i, i, j + 1));
    force[i] = elasticity.bending * force[i] + elasticity.stretching * stretch;
  }
}

}  // namespace

SparseMatrix energy_matrix(int rows, int columns, const Elasticity& elasticity) {
  const auto [bending, stretching] = elasticity;
  Triplets entries;
  for (int j = 0; j < columns; ++j) {
    for (int i = 0; i < rows; ++i) {
      const int k = i + j * rows;
      if (i > 0 && i + 1 < rows) {
        add_square(entries, bending * boundary_weight(j, columns),
                   {{k - 1, 1}, {k, -2}, {k + 1, 1}});
      }
      if (j > 0 && j + 1 < columns) {
        add_square(entries, bending * boundary_weight(i, rows),
                   {{k - rows, 1}, {k, -2}, {k + rows, 1}});
      }
      if (i > 0 && j > 0) {
        add_square(entries, 2 * bending, {{k, 1}, {k - 1, -1}, {k - rows, -1}, {k - rows - 1, 1}});
      }
      if (stretching == 0) continue;
      if (i > 0)
        add_square(entries, stretching * boundary_weight(j, columns), {{k, 1}, {k - 1, -1}});
      if (j > 0)
        add_square(entries, stretching * boundary_weight(i, rows), {{k, 1}, {k - rows, -1}});
    }
  }
  return sparse_matrix(rows * columns, rows * columns, entries);
}

Eigen::ArrayXd energy_column(const GridView& grid, Eigen::Index j, const Elasticity& elasticity) {
  const Eigen::Index last = grid.cols() - 1;
  Columns near{};
  for (int k = 0; k < 5; ++k)
    near.values[k] = &grid.coeffRef(0, std::clamp<Eigen::Index>(j + k - 2, 0, last));
  for (int k = 0; k < 3; ++k) near.is_inner[k] = j + k - 1 > 0 && j + k - 1 < last ? 1 : 0;
  Eigen::ArrayXd moment(grid.rows());
  Eigen::ArrayXd force(grid.rows());
  bend_column(near, grid.rows(), moment.data(), force.data());
  if (elasticity.stretching > 0) add_stretching(grid, j, elasticity, force);
  return force;
}

Grid knot_energies(const GridView& grid) {
  Grid forces(grid.rows(), grid.cols());
  for_columns(grid.rows(), grid.cols(), [&](int j) { forces.col(j) = energy_column(grid, j); });
  return forces;
}

}  // namespace fairshell::thin_plate
