// Values on a rectangular grid of square cells, and the bicubic splines that they control.
#pragma once

#include <algorithm>

#include "fairshell/support/parallel.hpp"
#include "fairshell/types.hpp"

namespace fairshell::thin_plate {

/// One value for each knot (i, j), with i along u. There are at least two knots each way.
using Grid = Eigen::ArrayXXd;
using GridView = Eigen::Ref<const Grid>;

/// Calls body(j) for each column of a grid of this size, in parallel where that pays.
template <class Body>
void for_columns(Eigen::Index rows, Eigen::Index columns, const Body& body) {
  const int block = std::max(1, (1 << 15) / static_cast<int>(rows));
  parallel_for(IdRange<int>(0, static_cast<int>(columns)), body, block);
}

/// The knots that a grid had `levels` subdivisions ago, in place: the paper's Uᵀ.
template <class Values>
auto old_knots(Values& grid, int levels = 1) {
  const int step = 1 << levels;
  return grid(Eigen::seq(0, grid.rows() - 1, step), Eigen::seq(0, grid.cols() - 1, step));
}

/// Throws ErrorCode::tolerance_not_met if so many subdivisions would take too much memory.
void check_subdivided_size(const Grid& grid, int levels, double tolerance);

// A spline has a coefficient for each knot, and no curvature across the boundary.

/// The coefficients of the same spline over cells of half the size.
Grid refined_spline(const GridView& spline);

/// Adds them to a grid, which may lack the last row or column.
void add_refined_spline(const GridView& spline, Grid& fine);

/// The transpose of refined_spline(). An even number of knots is first made odd with zeros.
Grid gathered(const GridView& fine);

/// At its own knots, or at those of the level that has so many rows.
Grid values_at_knots(Grid spline, Eigen::Index rows = 0);
Grid spline_through(Grid values);

/// The 4 x 4 coefficients that bear on the cell whose first knot is (i, j).
Eigen::Matrix4d cell_coefficients(const Grid& spline, int i, int j);

/// The Bézier poles of a cell, from its coefficients.
Eigen::Matrix4d bezier_poles(const Eigen::Matrix4d& coefficients);

/// The weights of a cell's four coefficients at the fraction `t` of its width.
Eigen::Vector4d spline_weights(double t);

}  // namespace fairshell::thin_plate
