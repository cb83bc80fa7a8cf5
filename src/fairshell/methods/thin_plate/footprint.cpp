#include "fairshell/methods/thin_plate/footprint.hpp"

#include <algorithm>

namespace fairshell::thin_plate {
namespace {

/// In cells. A side that holds a whole number of them gets no further one through rounding.
constexpr double cell_count_rounding = 1e-6;
/// In cells. The margin is a third of the short side, but keeps every sample clear of the boundary
/// cells, and stops growing where the free edge is too far to matter.
constexpr int narrowest_margin = 3;
constexpr int widest_margin = 16;

Footprint rectangle_along(const std::vector<Point>& points, double angle) {
  Footprint rectangle{{0, 0}, {std::cos(angle), std::sin(angle)}, {1, 1}};
  Eigen::Array2d low = rectangle.parameters(points.front());
  Eigen::Array2d high = low;
  for (const Point& point : points) {
    const Eigen::Array2d at = rectangle.parameters(point);
    low = low.min(at);
    high = high.max(at);
  }
  const Point corner = rectangle.point(low.x(), low.y(), 0);
  return {{corner.x(), corner.y()}, rectangle.direction, high - low};
}

double principal_angle(const std::vector<Point>& points) {
  Eigen::Vector2d mean = Eigen::Vector2d::Zero();
  for (const Point& point : points) mean += point.head<2>() / points.size();
  double xx = 0;
  double xy = 0;
  double yy = 0;
  for (const Point& point : points) {
    const double x = point.x() - mean.x();
    const double y = point.y() - mean.y();
    xx += x * x;
    xy += x * y;
    yy += y * y;
  }
  return std::atan2(2 * xy, xx - yy) / 2;
}

}  // namespace

// Solves (width / s + 1) (height / s + 1) = count, so that gridded samples fall on knots.
double Footprint::spacing(int count) const {
  const double gaps = count - 1;
  return (size.sum() + std::sqrt(size.sum() * size.sum() + 4 * gaps * size.prod())) / (2 * gaps);
}

Footprint footprint_of(const std::vector<Point>& points) {
  const Footprint upright = rectangle_along(points, 0);
  const Footprint slanted = rectangle_along(points, principal_angle(points));
  return slanted.size.prod() < upright.size.prod() / 2 ? slanted : upright;
}

// The cells fit the short side exactly, since the long side can absorb the rounding unnoticed.
GridPlan plan_grid(const Footprint& footprint, double cell_size) {
  const double breadth = footprint.size.minCoeff();
  const double across = std::max(1.0, std::ceil(breadth / cell_size - cell_count_rounding));
  const double side = std::max(breadth / across, cell_size / 2);
  const Eigen::Array2i cells = (footprint.size / side).round().max(1).cast<int>();
  return {cells, std::clamp(cells.minCoeff() / 3, narrowest_margin, widest_margin)};
}

}  // namespace fairshell::thin_plate
