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
  // Fewer would take less time than it takes to hand them to a thread.
  constexpr int knots_per_task = 1 << 15;
  const int block = std::max(1, knots_per_task / static_cast<int>(rows));
  parallel_for(IdRange<int>(0, static_cast<int>(columns)), body, block);
}

/// The knots that a grid had `levels` subdivisions ago: the paper's Uᵀ. A copy, and
/// constant so that nobody assigns to it in vain.
const Grid old_knots(const Grid& grid, int levels = 1);
void set_old_knots(Grid& grid, const Grid& values, int levels = 1);

/// Knot (i, j) has the index i + j * rows.
inline Eigen::Map<Eigen::VectorXd> as_vector(Grid& grid) {
  return {grid.data(), grid.size()};
}

inline Eigen::Map<const Grid> as_grid(const Eigen::VectorXd& values, Eigen::Index rows) {
  return {values.data(), rows, values.size() / rows};
}

double largest_magnitude(const GridView& grid);

/// From -1 at the first of so many knots to 1 at the last.
inline double knot_parameter(Eigen::Index index, Eigen::Index count) {
  return 2.0 * static_cast<double>(index) / static_cast<double>(count - 1) - 1;
}

/// Adds plane[0] + plane[1] u + plane[2] v, with u and v the knots' parameters.
void add_plane(Grid& grid, const Eigen::Vector3d& plane);

/// Throws ErrorCode::tolerance_not_met if so many subdivisions would take too much memory.
void check_subdivided_size(const Grid& grid, int levels, double tolerance);

// A spline has a coefficient for each knot, and no curvature across the boundary.

/// The coefficients of the same spline over cells of half the size.
Grid refined_spline(const GridView& spline);

/// Adds them to a grid, which may lack the last row or column.
void add_refined_spline(const GridView& spline, Grid& fine);

/// The transpose of refined_spline(). An even number of knots is first made odd with zeros.
Grid restricted(const GridView& fine);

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
