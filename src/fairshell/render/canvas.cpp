#include "fairshell/render/canvas.hpp"

#include "fairshell/render/raster.hpp"

namespace fairshell {
namespace {

/// In samples. A line without length is a dot, and must not divide by zero.
constexpr double least_squared_length = 1e-12;

}  // namespace

Canvas::Canvas(int columns, int rows, double spacing, double bottom)
    : columns_(columns),
      rows_(rows),
      spacing_(spacing),
      bottom_(bottom),
      samples_(columns * rows) {}

Point Canvas::position(int column, int row) const {
  return {(column + 0.5) * spacing_, bottom_ + (row + 0.5) * spacing_, at(column, row).depth};
}

Point Canvas::in_samples(const Point& pixel) const {
  return {pixel.x() / spacing_ - 0.5, (pixel.y() - bottom_) / spacing_ - 0.5, pixel.z()};
}

void Canvas::draw(const Scene& scene, const Scene::Triangle& triangle) {
  std::array<Point, 3> corners;
  Eigen::Matrix3d values;
  for (int k = 0; k < 3; ++k) {
    const Scene::Vertex& vertex = scene.vertices[triangle.vertices[k]];
    corners[k] = in_samples(vertex.position);
    values.col(k) << vertex.parameters.cast<double>(), vertex.position.z();
  }
  // Along an outline the front and the back meet, and the front should win.
  const bool from_behind = signed_area(corners) < 0;
  if (from_behind) values.row(2).array() -= 3 * spacing_;
  rasterise(corners, columns_, rows_, [&](int index, const Vector& weights) {
    const Vector value = values * weights;
    Sample& sample = samples_[index];
    if (value.z() > sample.depth)
      sample = {{triangle.sheet, value.x(), value.y()}, value.z(), from_behind};
  });
}

void Canvas::draw(const Line& line) {
  const Point from = in_samples(line.from);
  const Vector run = in_samples(line.to) - from;
  const double length_squared = std::max(run.head<2>().squaredNorm(), least_squared_length);
  const double radius = line.radius / spacing_;
  const double inner_radius = line.inner_radius / spacing_;
  const Point low = from.cwiseMin(from + run).array() - radius - 1;
  const Point high = from.cwiseMax(from + run).array() + radius + 1;
  const IndexSpan xs(low.x(), high.x(), columns_);
  const IndexSpan ys(low.y(), high.y(), rows_);
  // A line that lies on a slope is half under it.
  const double lift = 1 + 3 * line.radius;
  for (int y = ys.first; y < ys.last; ++y) {
    for (int x = xs.first; x < xs.last; ++x) {
      const Eigen::Vector2d offset = Eigen::Vector2d(x, y) - from.head<2>();
      const double t = std::clamp(offset.dot(run.head<2>()) / length_squared, 0.0, 1.0);
      const double distance = (offset - t * run.head<2>()).norm();
      if (distance > radius || distance < inner_radius) continue;
      Sample& sample = at(x, y);
      const double under = sample.depth - (from.z() + t * run.z() + lift);
      if (under <= 0) {
        sample.colour = line.colour;
      } else if (under < line.show_through) {
        sample.colour += 0.6 * (line.colour - sample.colour);
      }
    }
  }
}

}  // namespace fairshell
