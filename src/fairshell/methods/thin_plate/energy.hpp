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

/// A plate in tension has the energy bending E + stretching L, where L sums the squared first
/// differences, those along the boundary by half (Smith and Wessel 1990).
struct Elasticity {
  double bending = 1;
  double stretching = 0;

  /// With this ratio of stretching to bending, and as stiff at one knot as the thin plate, so that
  /// a spring holds both equally well. The diagonal of E is five times that of L.
  static Elasticity in_tension(double ratio) { return {5 / (5 + ratio), 5 * ratio / (5 + ratio)}; }
  /// The same plate over cells of twice the size.
  Elasticity coarser() const { return {bending, energy_per_level * stretching}; }
};

/// Knot (i, j) has the index i + j * rows.
SparseMatrix energy_matrix(int rows, int columns, const Elasticity& elasticity = {});

/// Column j of E p, without the matrix.
Eigen::ArrayXd energy_column(const GridView& grid, Eigen::Index j,
                             const Elasticity& elasticity = {});

/// E p: the force that holds each knot in place.
Grid knot_energies(const GridView& grid);

}  // namespace fairshell::thin_plate
