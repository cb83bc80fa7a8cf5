// Ambient occlusion from shadow maps. Lamps spread over the sphere each take a small depth map of
// the scene. A probe at each sample of a coarse preview finds the share of their light that reaches
// it. The probes are blurred and interpolated with weights that stop at outlines and creases.
#include "fairshell/render/occlusion.hpp"

#include "fairshell/render/raster.hpp"
#include "fairshell/support/parallel.hpp"

namespace fairshell {
namespace {

constexpr int light_count = 128;
constexpr int map_size = 200;
/// With more, the triangles are smaller than the texels of a depth map.
constexpr std::size_t most_plain_occluders = 30'000;
/// The sine of the angle at which the floor is seen. Below it, the floor is a line.
constexpr double least_floor_slope = 0.05;
/// Decides only where no probe has any weight.
constexpr double open_sky_weight = 1e-9;
/// Fainter shadow, far from the subject, is dropped to leave the paper white.
constexpr double faintest_shadow = 0.08;

using Triangles = std::vector<std::array<Point, 3>>;

/// The scene's triangles, less the detail that no depth map could hold: vertices that share a cell
/// of a grid are merged into the first of them, unless the mesh is light anyway.
Triangles occluders(const Scene& scene, const Box& box) {
  constexpr int cells = 128;
  const bool heavy = scene.triangles.size() > most_plain_occluders;
  const double cell = box.sizes().maxCoeff() / (cells - 1);
  std::vector<int> first_in_cell(heavy ? cells * cells * cells : 0, -1);
  const auto merged = [&](int vertex) {
    if (!heavy) return vertex;
    const Eigen::Vector3i at = ((scene.vertices[vertex].position - box.min()) / cell).cast<int>();
    int& first = first_in_cell[(at.z() * cells + at.y()) * cells + at.x()];
    if (first < 0) first = vertex;
    return first;
  };
  Triangles triangles;
  for (const Scene::Triangle& triangle : scene.triangles) {
    const int a = merged(triangle.vertices[0]);
    const int b = merged(triangle.vertices[1]);
    const int c = merged(triangle.vertices[2]);
    if (a == b || b == c || c == a) continue;
    triangles.push_back(
        {scene.vertices[a].position, scene.vertices[b].position, scene.vertices[c].position});
  }
  return triangles;
}

/// One of many lamps spread evenly over the sphere, with the depth map of what it sees.
class Lamp {
 public:
  Lamp(int index, const Box& box, const Vector& up)
      : centre_(box.center()), texel_(box.diagonal().norm() / (map_size - 1)) {
    const double height = 1 - (2 * index + 1.0) / light_count;
    const double angle = index * pi * (3 - std::sqrt(5.0));
    const double radius = std::sqrt(1 - height * height);
    direction_ = Vector(radius * std::cos(angle), height, radius * std::sin(angle));
    const Vector side = direction_.unitOrthogonal();
    axes_ << side, direction_.cross(side), direction_;
    power_ = 0.3 + 3 * std::pow(std::max(0.0, direction_.dot(up)), 4) +
             1.5 * std::pow(std::max(0.0, direction_.dot(key_light())), 4);
  }

  void look_at(const Triangles& triangles) {
    depths_.assign(map_size * map_size, -map_size);
    for (const auto& [a, b, c] : triangles) {
      const std::array<Point, 3> corners{in_map(a), in_map(b), in_map(c)};
      const Vector depths(corners[0].z(), corners[1].z(), corners[2].z());
      rasterise(corners, map_size, map_size, [&](int index, const Vector& weights) {
        depths_[index] = std::max(depths_[index], static_cast<float>(depths.dot(weights)));
      });
    }
  }

  /// What it would give a surface with this normal, in the open.
  double light_on(const Vector& normal) const {
    return power_ * std::max(0.0, normal.dot(direction_));
  }

  bool reaches(const Point& position, const Vector& normal) const {
    const Point at = in_map(position + 1.5 * texel_ * normal) + Vector(0.5, 0.5, 1);
    if (!(at.x() >= 0 && at.x() < map_size && at.y() >= 0 && at.y() < map_size)) return true;
    return depths_[static_cast<int>(at.y()) * map_size + static_cast<int>(at.x())] <= at.z();
  }

 private:
  Point in_map(const Point& position) const {
    constexpr double middle = (map_size - 1) / 2.0;
    return axes_.transpose() * (position - centre_) / texel_ + Vector(middle, middle, 0);
  }

  Point centre_;
  double texel_;
  Vector direction_;
  Eigen::Matrix3d axes_;
  double power_;
  std::vector<float> depths_;
};

double light_reaching(const std::vector<Lamp>& lamps, const Point& position, const Vector& normal) {
  double open = 0;
  double reaching = 0;
  for (const Lamp& lamp : lamps) {
    const double light = lamp.light_on(normal);
    open += light;
    if (light > 0 && lamp.reaches(position, normal)) reaching += light;
  }
  return open > 0 ? reaching / open : 1;
}

}  // namespace

Vector seen_normal(const Scene& scene, const Camera& camera, const Sample& sample) {
  const Vector normal = camera.rotation * scene.normal(sample.at);
  if (!(normal.squaredNorm() > 0.5)) return Vector::UnitZ();
  return sample.from_behind ? -normal : normal;
}

Occlusion::Occlusion(const Scene& scene, const Camera& camera, const Canvas& preview,
                     const Vector& up)
    : columns_(preview.columns()),
      rows_(preview.rows()),
      spacing_(preview.spacing()),
      up_(up),
      floor_height_(foreground),
      surface_(columns_ * rows_),
      floor_(columns_ * rows_) {
  Box box;
  for (const Scene::Vertex& vertex : scene.vertices) {
    box.extend(vertex.position);
    floor_height_ = std::min(floor_height_, vertex.position.dot(up));
  }
  if (!(box.sizes().maxCoeff() > 0)) return;
  const Triangles triangles = occluders(scene, box);
  std::vector<Lamp> lamps;
  lamps.reserve(light_count);
  for (int k = 0; k < light_count; ++k) lamps.emplace_back(k, box, up);
  parallel_blocks(light_count, 1, [&](int k, int) { lamps[k].look_at(triangles); });

  parallel_blocks(rows_, 1, [&](int row, int) {
    for (int column = 0; column < columns_; ++column) {
      const Point position = preview.position(column, row);
      Probe& on_surface = surface_[row * columns_ + column];
      Probe& on_floor = floor_[row * columns_ + column];
      on_floor = floor_probe(position);
      if (preview.at(column, row).covered()) {
        on_surface = {position, seen_normal(scene, camera, preview.at(column, row))};
      }
      for (Probe* probe : {&on_surface, &on_floor}) {
        if (!probe->normal.isZero())
          probe->light = light_reaching(lamps, probe->position, probe->normal);
      }
    }
  });
  for (const int stride : {1, 2, 1}) smooth(surface_, stride, stride);
  // The floor is foreshortened.
  for (const int stride : {1, 2, 4})
    smooth(floor_, stride, 1 + static_cast<int>(up.z() * (stride - 1)));
}

/// The floor is not seen from below, nor edge on.
Occlusion::Probe Occlusion::floor_probe(const Point& position) const {
  if (up_.z() < least_floor_slope) return {};
  const double depth = (floor_height_ - position.head<2>().dot(up_.head<2>())) / up_.z();
  return {Point(position.x(), position.y(), depth), up_};
}

/// Near 1 for neighbours on one smooth surface, and near 0 across an outline or a crease.
double Occlusion::likeness(const Probe& a, const Probe& b) const {
  const double facing = std::max(0.0, a.normal.dot(b.normal));
  const double step = (a.position - b.position).dot(a.normal + b.normal) / (2 * spacing_);
  const double squared = facing * facing;
  return squared * squared / (1 + step * step * step * step);
}

void Occlusion::smooth(Probes& probes, int stride_x, int stride_y) const {
  const Probes before = probes;
  parallel_blocks(rows_, 1, [&](int row, int) {
    for (int column = 0; column < columns_; ++column) {
      Probe& probe = probes[row * columns_ + column];
      if (probe.normal.isZero()) continue;
      double sum = 0;
      double total = 0;
      for (int k = 0; k < 25; ++k) {
        const int x = std::clamp(column + (k % 5 - 2) * stride_x, 0, columns_ - 1);
        const int y = std::clamp(row + (k / 5 - 2) * stride_y, 0, rows_ - 1);
        const double weight = likeness(probe, before[y * columns_ + x]);
        sum += weight * before[y * columns_ + x].light;
        total += weight;
      }
      probe.light = sum / total;
    }
  });
}

double Occlusion::interpolate(const Probes& probes, const Probe& at) const {
  const double x = at.position.x() / spacing_ - 0.5;
  const double y = at.position.y() / spacing_ - 0.5;
  constexpr double reach = 1.5;
  const IndexSpan xs(x - reach, x + reach, columns_);
  const IndexSpan ys(y - reach, y + reach, rows_);
  // A sliver that no probe lies on counts as in the open.
  double sum = open_sky_weight;
  double total = open_sky_weight;
  for (int row = ys.first; row < ys.last; ++row) {
    for (int column = xs.first; column < xs.last; ++column) {
      const Probe& probe = probes[row * columns_ + column];
      const double weight =
          (reach - std::abs(column - x)) * (reach - std::abs(row - y)) * likeness(at, probe);
      sum += weight * probe.light;
      total += weight;
    }
  }
  return sum / total;
}

double Occlusion::on_surface(const Point& position, const Vector& normal) const {
  return interpolate(surface_, {position, normal});
}

double Occlusion::on_floor(const Point& position) const {
  const Eigen::Array2d fraction =
      position.head<2>().array() / Eigen::Array2d(columns_, rows_) / spacing_;
  const Eigen::Array2d inside =
      (fraction.min(1 - fraction) / Eigen::Array2d(0.2, 0.07)).min(1).max(0);
  const double fade = (inside.square() * (3 - 2 * inside)).prod();
  const double shadow = 1 - interpolate(floor_, floor_probe(position));
  return 1 - fade * std::max(0.0, shadow - faintest_shadow) * std::min(1.0, 3 * shadow);
}

}  // namespace fairshell
