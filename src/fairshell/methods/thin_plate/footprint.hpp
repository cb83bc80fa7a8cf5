// The rectangle that scattered heights cover, and the first grid over it.
#pragma once

#include <vector>

#include "fairshell/methods/thin_plate/lattice.hpp"

namespace fairshell::thin_plate {

struct Footprint {
  /// The corner at (0, 0).
  Eigen::Vector2d origin;
  /// Of u, with unit length. That of v is a quarter turn to its left.
  Eigen::Vector2d direction;
  Eigen::Array2d size;

  Point point(double u, double v, double height) const {
    const double along = size.x() * u;
    const double across = size.y() * v;
    return {origin.x() + (direction.x() * along - direction.y() * across),
            origin.y() + (direction.y() * along + direction.x() * across), height};
  }
  Eigen::Array2d parameters(const Point& point) const {
    const double x = point.x() - origin.x();
    const double y = point.y() - origin.y();
    return {(direction.x() * x + direction.y() * y) / size.x(),
            (direction.x() * y - direction.y() * x) / size.y()};
  }

  /// The spacing of a square lattice of so many points, at least two, that fills the rectangle.
  double spacing(int count) const;
};

/// The points' bounding rectangle along x and y, or along their own principal axes if that has less
/// than half the area, as for a road that runs at a slant.
Footprint footprint_of(const std::vector<Point>& points);

/// Nearly square cells that fill a footprint, and a margin of more on each side, so that the free
/// edges of the plate are away from the samples.
struct GridPlan {
  Eigen::Array2i cells;
  int margin = 0;

  Eigen::Array2i knots() const { return cells + 2 * margin + 1; }
  Place place(const Eigen::Array2d& parameters) const {
    return margin + parameters * cells.cast<double>();
  }
  GridPlan subdivided(int levels) const { return {cells * (1 << levels), margin << levels}; }
};

GridPlan plan_grid(const Footprint& footprint, double cell_size);

}  // namespace fairshell::thin_plate
