// Local rules with special forms near the boundary (Weimer and Warren 1998, section 3.1).
#pragma once

#include <vector>

#include "fairshell/methods/thin_plate/grid.hpp"

namespace fairshell::thin_plate {

/// How results draw on control points along one axis. Pairs of a result and a control point that
/// are alike but for a shift or a reflection have the same "tap".
struct Support {
  /// Results for each cell of the control grid: 2 to subdivide, 1 to evaluate.
  int step = 2;
  /// How far a control point is felt, in results.
  int reach = 2;
  /// So many results next to each end have rules of their own.
  int border = 2;

  /// The taps of one result, for control points from `first` on.
  struct Row {
    int first = 0;
    std::vector<int> taps;
  };
  Row row(int result, int cells) const;

  int tap_count() const { return first_tap(border) + reach + 1; }
  /// With fewer cells the two borders overlap.
  int min_cells() const { return (2 * border - 2) / step + 1; }

 private:
  int first_tap(int result) const;
};

/// The support of subdivision rules that spread a control point over width x width new ones.
inline Support subdivision_support(int width) {
  return {2, width / 2, width / 2};
}

/// A linear map of grids, in which a control point weighs weights(tap along u, tap along v).
struct Masks {
  Support support;
  /// Symmetric.
  Eigen::MatrixXd weights;

  bool fit(const Grid& grid) const {
    return std::min(grid.rows(), grid.cols()) > support.min_cells();
  }
  /// The masks must fit the grid.
  Grid operator()(const Grid& grid) const;
};

/// From the weights' lower triangle, row by row.
Masks symmetric_masks(const Support& support, const std::vector<double>& triangle);

/// The matrix I that gives the limit of these rules at the knots: the solution of equation (15).
Masks interpolation_masks(const Masks& rules);

/// The rules that tools/derive_rules finds, of 5 x 5 and of 9 x 9 support.
const Masks& narrow_rules();
const Masks& wide_rules();

}  // namespace fairshell::thin_plate
