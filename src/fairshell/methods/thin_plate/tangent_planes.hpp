// The local reparameterisation of a grid in space (Weimer and Warren 1998, section 5.3).
#pragma once

#include <array>

#include "fairshell/methods/thin_plate/grid.hpp"

namespace fairshell::thin_plate {

/// Points on a grid, one coordinate at a time.
struct Net {
  std::array<Grid, 3> coordinates;

  int rows() const { return static_cast<int>(coordinates[0].rows()); }
  int columns() const { return static_cast<int>(coordinates[0].cols()); }
  Point point(int i, int j) const {
    return {coordinates[0](i, j), coordinates[1](i, j), coordinates[2](i, j)};
  }
  void set(int i, int j, const Point& point) {
    for (int axis = 0; axis < 3; ++axis) coordinates[axis](i, j) = point[axis];
  }

  /// The net that has operation(coordinate) for each coordinate.
  template <class Operation>
  Net mapped(const Operation& operation) const {
    return {{operation(coordinates[0]), operation(coordinates[1]), operation(coordinates[2])}};
  }
};

/// `fine` is a subdivision of `coarse` that treated each coordinate by itself, which is a thin
/// plate only where the points project onto a regular lattice. Moves each new point along its
/// normal to the height that it would have had if they did, leaving the old points alone.
void reparameterise(const Net& coarse, Net& fine);

}  // namespace fairshell::thin_plate
