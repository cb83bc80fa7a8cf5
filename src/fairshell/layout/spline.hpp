// The pieces of a tile as one tensor-product B-spline.
#pragma once

#include <array>
#include <vector>

#include "fairshell/layout/precision.hpp"
#include "fairshell/layout/tile.hpp"

namespace fairshell {

/// A clamped knot vector.
struct Knots {
  int degree = 0;
  /// In order, each as often as its multiplicity.
  std::vector<double> values;

  int pole_count() const { return static_cast<int>(values.size()) - degree - 1; }
};

struct Spline {
  /// Along u and along v.
  std::array<Knots, 2> knots;
  /// With u running fastest.
  std::vector<Point> poles;

  Point& pole(int i, int j) { return poles[index(i, j)]; }
  const Point& pole(int i, int j) const { return poles[index(i, j)]; }
  std::size_t index(int i, int j) const { return std::size_t{1} * j * knots[0].pole_count() + i; }
};

/// The spline of least degrees and multiplicities that is the tile's surface to rounding, checked
/// against every piece. Its knots are at least C1 if the pieces meet as PatchSurface promises. With
/// a G2 cap they are C2, and no smoother.
Spline spline_of(const PatchSurface& surface, const Tile& tile, const Precision& precision);

}  // namespace fairshell
