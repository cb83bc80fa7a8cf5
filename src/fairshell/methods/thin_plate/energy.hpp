// The discrete bending energy pᵀ E p of a bounded grid (Weimer and Warren 1998, section 2.1).
//
// E = Duuᵀ Duu + 2 Duvᵀ Duv + Dvvᵀ Dvv over cells of size 1, where a second difference along the
// boundary counts half. Inside, that is the 13-point biharmonic mask. Only planes have no energy.
#pragma once

#include "fairshell/methods/thin_plate/grid.hpp"
#include "fairshell/numerics/sparse.hpp"

namespace fairshell::thin_plate {

/// Halving the cells multiplies the energy matrix by this.
inline constexpr double energy_per_level = 4;

/// Along one axis, the share of a cell that belongs to a knot.
inline double boundary_weight(Eigen::Index index, Eigen::Index count) {
  return index == 0 || index == count - 1 ? 0.5 : 1;
}

/// Knot (i, j) has the index i + j * rows.
SparseMatrix energy_matrix(int rows, int columns);

/// Column j of E p, without the matrix.
Eigen::ArrayXd energy_column(const GridView& grid, Eigen::Index j);

/// E p: the force that holds each knot in place.
Grid knot_energies(const GridView& grid);

}  // namespace fairshell::thin_plate
