#include "fairshell/methods/thin_plate/grid.hpp"

#include <cmath>

#include "fairshell/support/assert.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell::thin_plate {
namespace {

/// A grid of so many takes 320 MB, and a solve holds several.
constexpr double max_knots = 4e7;

/// The weights of coarse knots i / 2 - 1, i / 2 and i / 2 + 1 in fine knot i.
Eigen::Array3d refinement_rule(Eigen::Index i, Eigen::Index coarse_count) {
  if (i % 2 == 1) return {0, 0.5, 0.5};
  if (i == 0 || i / 2 == coarse_count - 1) return {0, 1, 0};
  return {0.125, 0.75, 0.125};
}

/// A spline's value at a knot, from the coefficients along one axis.
double blend(double before, double here, double after) {
  return here + (before - 2 * here + after) / 6;
}

/// Undoes the blend (1, 4, 1) / 6 of each inner column, by tridiagonal elimination.
void unblend_columns(Grid& grid) {
  const Eigen::Index last = grid.cols() - 1;
  Eigen::ArrayXd upper = Eigen::ArrayXd::Zero(last);
  for (Eigen::Index j = 1; j < last; ++j) {
    upper[j] = 1 / (4 - upper[j - 1]);
    for (Eigen::Index i = 0; i < grid.rows(); ++i)
      grid(i, j) = (6 * grid(i, j) - grid(i, j - 1)) * upper[j];
  }
  for (Eigen::Index j = last - 1; j > 0; --j) {
    for (Eigen::Index i = 0; i < grid.rows(); ++i) grid(i, j) -= upper[j] * grid(i, j + 1);
  }
}

/// Continues the grid in straight lines for one knot past its boundary.
double continued(const Grid& grid, int i, int j) {
  if (i < 0) return 2 * continued(grid, 0, j) - continued(grid, 1, j);
  if (j < 0) return 2 * continued(grid, i, 0) - continued(grid, i, 1);
  if (i == grid.rows()) return 2 * continued(grid, i - 1, j) - continued(grid, i - 2, j);
  if (j == grid.cols()) return 2 * continued(grid, i, j - 1) - continued(grid, i, j - 2);
  return grid(i, j);
}

}  // namespace

const Grid old_knots(const Grid& grid, int levels) {
  Grid values(((grid.rows() - 1) >> levels) + 1, ((grid.cols() - 1) >> levels) + 1);
  for (Eigen::Index j = 0; j < values.cols(); ++j) {
    for (Eigen::Index i = 0; i < values.rows(); ++i) values(i, j) = grid(i << levels, j << levels);
  }
  return values;
}

void set_old_knots(Grid& grid, const Grid& values, int levels) {
  FAIRSHELL_ASSERT((values.rows() - 1) << levels == grid.rows() - 1);
  FAIRSHELL_ASSERT((values.cols() - 1) << levels == grid.cols() - 1);
  for (Eigen::Index j = 0; j < values.cols(); ++j) {
    for (Eigen::Index i = 0; i < values.rows(); ++i) grid(i << levels, j << levels) = values(i, j);
  }
}

double largest_magnitude(const GridView& grid) {
  return grid.abs().maxCoeff();
}

void add_plane(Grid& grid, const Eigen::Vector3d& plane) {
  for (Eigen::Index j = 0; j < grid.cols(); ++j) {
    const double middle = plane[0] + plane[2] * knot_parameter(j, grid.cols());
    for (Eigen::Index i = 0; i < grid.rows(); ++i) {
      grid(i, j) += middle + plane[1] * knot_parameter(i, grid.rows());
    }
  }
}

void check_subdivided_size(const Grid& grid, int levels, double tolerance) {
  const auto knots = [&](Eigen::Index count) { return std::ldexp(count - 1, levels) + 1; };
  if (knots(grid.rows()) * knots(grid.cols()) <= max_knots) return;
  throw Error(ErrorCode::tolerance_not_met,
              "a tolerance of " + to_text(tolerance) + " needs a grid of more than " +
                  counted(static_cast<long long>(max_knots), "knot") + "; allow a larger one");
}

Grid refined_spline(const GridView& spline) {
  Grid fine = Grid::Zero(2 * spline.rows() - 1, 2 * spline.cols() - 1);
  add_refined_spline(spline, fine);
  return fine;
}

void add_refined_spline(const GridView& spline, Grid& fine) {
  const Eigen::Index n = spline.rows();
  FAIRSHELL_ASSERT(fine.rows() / 2 + 1 == n && fine.cols() / 2 + 1 == spline.cols());
  for_columns(fine.rows(), fine.cols(), [&](Eigen::Index j) {
    const Eigen::Array3d rule = refinement_rule(j, spline.cols());
    const Eigen::Index before = std::max<Eigen::Index>(j / 2 - 1, 0);
    const Eigen::Index after = std::min(j / 2 + 1, spline.cols() - 1);
    Eigen::ArrayXd line(n);
#pragma omp simd
    for (Eigen::Index i = 0; i < n; ++i) {
      line[i] =
          rule[0] * spline(i, before) + rule[1] * spline(i, j / 2) + rule[2] * spline(i, after);
    }
    double* column = &fine(0, j);
    column[0] += line[0];
    for (Eigen::Index i = 1; i < n; ++i) {
      column[2 * i - 1] += (line[i - 1] + line[i]) / 2;
      if (i + 1 < n) column[2 * i] += (line[i - 1] + 6 * line[i] + line[i + 1]) / 8;
    }
    if (fine.rows() % 2 == 1) column[2 * n - 2] += line[n - 1];
  });
}

Grid restricted(const GridView& fine) {
  Grid coarse(fine.rows() / 2 + 1, fine.cols() / 2 + 1);
  const Eigen::Index n = coarse.rows();
  for_columns(fine.rows(), coarse.cols(), [&](Eigen::Index j) {
    Eigen::ArrayXd line = Eigen::ArrayXd::Zero(2 * n - 1);
    const Eigen::Index end = std::min(2 * j + 3, fine.cols());
    for (Eigen::Index k = std::max<Eigen::Index>(2 * j - 2, 0); k < end; ++k) {
      const double weight = refinement_rule(k, coarse.cols())[j - k / 2 + 1];
#pragma omp simd
      for (Eigen::Index i = 0; i < fine.rows(); ++i) line[i] += weight * fine(i, k);
    }
    for (Eigen::Index i = 0; i < n; ++i) {
      double sum = i > 0 && i + 1 < n ? 0.75 * line[2 * i] : line[2 * i];
      if (i > 0) sum += line[2 * i - 1] / 2 + (i > 1 ? line[2 * i - 2] / 8 : 0);
      if (i + 1 < n) sum += line[2 * i + 1] / 2 + (i + 2 < n ? line[2 * i + 2] / 8 : 0);
      coarse(i, j) = sum;
    }
  });
  return coarse;
}

Grid values_at_knots(Grid spline, Eigen::Index rows) {
  while (spline.rows() < rows) spline = refined_spline(spline);
  const Eigen::Index last = spline.rows() - 1;
  Grid values(spline.rows(), spline.cols());
  for_columns(spline.rows(), spline.cols(), [&](Eigen::Index j) {
    const bool is_inner = j > 0 && j + 1 < spline.cols();
    Eigen::ArrayXd line(spline.rows());
    for (Eigen::Index i = 0; i <= last; ++i) {
      line[i] = is_inner ? blend(spline(i, j - 1), spline(i, j), spline(i, j + 1)) : spline(i, j);
    }
    values(0, j) = line[0];
    for (Eigen::Index i = 1; i < last; ++i) values(i, j) = blend(line[i - 1], line[i], line[i + 1]);
    values(last, j) = line[last];
  });
  return values;
}

Grid spline_through(Grid values) {
  unblend_columns(values);
  Grid turned = values.transpose();
  unblend_columns(turned);
  return turned.transpose();
}

Eigen::Matrix4d cell_coefficients(const Grid& spline, int i, int j) {
  if (i > 0 && j > 0 && i + 2 < spline.rows() && j + 2 < spline.cols()) {
    return spline.block<4, 4>(i - 1, j - 1);
  }
  Eigen::Matrix4d coefficients;
  for (int l = 0; l < 4; ++l) {
    for (int k = 0; k < 4; ++k) coefficients(k, l) = continued(spline, i - 1 + k, j - 1 + l);
  }
  return coefficients;
}

Eigen::Matrix4d bezier_poles(const Eigen::Matrix4d& coefficients) {
  const Eigen::Matrix4d sixths{{1, 4, 1, 0}, {0, 4, 2, 0}, {0, 2, 4, 0}, {0, 1, 4, 1}};
  return sixths * coefficients * sixths.transpose() / 36;
}

Eigen::Vector4d spline_weights(double t) {
  const double s = 1 - t;
  return Eigen::Vector4d(s * s * s, 4 - 3 * t * t * (1 + s), 4 - 3 * s * s * (1 + t), t * t * t) /
         6;
}

}  // namespace fairshell::thin_plate
