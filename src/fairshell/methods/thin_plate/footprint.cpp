#include "fairshell/methods/thin_plate/footprint.hpp"

#include <algorithm>

#include <Eigen/Geometry>

namespace fairshell::thin_plate {
namespace {

Footprint rectangle_along(const std::vector<Point>& points, double angle) {
  const Eigen::Matrix2d axes = Eigen::Rotation2Dd(angle).toRotationMatrix();
  Eigen::AlignedBox2d box;
  for (const Point& point : points) box.extend(axes.transpose() * point.head<2>());
  return {axes * box.min(), axes, box.sizes()};
}

double principal_angle(const std::vector<Point>& points) {
  Eigen::Vector2d mean = Eigen::Vector2d::Zero();
  for (const Point& point : points) mean += point.head<2>() / points.size();
  Eigen::Matrix2d spread = Eigen::Matrix2d::Zero();
  for (const Point& point : points) {
    const Eigen::Vector2d offset = point.head<2>() - mean;
    spread += offset * offset.transpose();
  }
  return std::atan2(2 * spread(0, 1), spread(0, 0) - spread(1, 1)) / 2;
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
  const double across = std::max(1.0, std::ceil(breadth / cell_size - 1e-6));
  const double side = std::max(breadth / across, cell_size / 2);
  const Eigen::Array2i cells = (footprint.size / side).round().max(1).cast<int>();
  return {cells, std::clamp(cells.minCoeff() / 3, 3, 16)};
}

}  // namespace fairshell::thin_plate
