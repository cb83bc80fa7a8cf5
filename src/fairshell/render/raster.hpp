// Which points of a square grid a triangle covers.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "fairshell/types.hpp"

namespace fairshell {

/// The integers of an interval that are indices of a row of `count`: from `first` up to `last`.
struct IndexSpan {
  IndexSpan(double from, double to, int count)
      : first(static_cast<int>(std::ceil(std::min<double>(count, std::max(0.0, from))))),
        last(static_cast<int>(std::min<double>(count, std::max(0.0, to + 1)))) {}

  int first;
  int last;
};

/// Twice the area in x and y, positive if counter-clockwise.
inline double signed_area(const std::array<Point, 3>& t) {
  return (t[1] - t[0]).x() * (t[2] - t[0]).y() - (t[1] - t[0]).y() * (t[2] - t[0]).x();
}

/// Calls visit(y * width + x, weights) for the integer points of a grid that lie in the triangle or
/// a little outside it, which closes the cracks between sheets that were triangulated apart. The
/// barycentric weights are those of a point of the triangle.
template <class Visit>
void rasterise(const std::array<Point, 3>& t, int width, int height, const Visit& visit) {
  constexpr double margin = 0.3;
  // A triangle seen edge on has no barycentric weights.
  constexpr double least_area = 1e-12;
  const Point low = t[0].cwiseMin(t[1]).cwiseMin(t[2]);
  const Point high = t[0].cwiseMax(t[1]).cwiseMax(t[2]);
  const IndexSpan columns(low.x() - margin, high.x() + margin, width);
  const IndexSpan rows(low.y() - margin, high.y() + margin, height);
  const double area = signed_area(t);
  if (columns.first >= columns.last || rows.first >= rows.last || !(std::abs(area) > least_area))
    return;

  const Eigen::Array3d per_x =
      Eigen::Array3d(t[1].y() - t[2].y(), t[2].y() - t[0].y(), t[0].y() - t[1].y()) / area;
  const Eigen::Array3d per_y =
      Eigen::Array3d(t[2].x() - t[1].x(), t[0].x() - t[2].x(), t[1].x() - t[0].x()) / area;
  const Eigen::Array3d least = -margin * (per_x.square() + per_y.square()).sqrt();
  for (int y = rows.first; y < rows.last; ++y) {
    const Eigen::Array3d in_row = Eigen::Array3d(1, 0, 0) + (y - t[0].y()) * per_y;
    for (int x = columns.first; x < columns.last; ++x) {
      const Eigen::Array3d weights = in_row + (x - t[0].x()) * per_x;
      if ((weights < least).any()) continue;
      const Vector inside = weights.max(0);
      visit(y * width + x, Vector(inside / inside.sum()));
    }
  }
}

}  // namespace fairshell
