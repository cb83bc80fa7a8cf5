// A kettlebell, 200 mm high, as a scanner might give it: dense triangles with a little noise. It is
// the zero set of a distance field, meshed by surface nets (Gibson 1998).
#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <random>

#include "shapes.hpp"

namespace fairshell::samples {
namespace {

/// The lesser of the two, with a fillet of this size where they are close.
double blended(double a, double b, double size) {
  const double overlap = std::max(0.0, size - std::abs(a - b));
  return std::min(a, b) - overlap * overlap / (4 * size);
}

double kettlebell_distance(const Point& p) {
  const double ball = (p - Point(0, 0, 56)).norm() - 68;
  const double x = std::max(0.0, std::abs(p.x()) - 14);
  const double from_arc = std::sqrt(x * x + (p.z() - 140) * (p.z() - 140)) - 46;
  const double handle = std::sqrt(from_arc * from_arc + p.y() * p.y()) - 14;
  return -blended(-blended(ball, handle, 22), p.z(), 16);
}

Vector slope_at(const Point& p) {
  Vector slope;
  for (int axis = 0; axis < 3; ++axis) {
    const Vector step = Vector::Unit(axis) / 2;
    slope[axis] = kettlebell_distance(p + step) - kettlebell_distance(p - step);
  }
  return slope;
}

class SurfaceNet {
 public:
  Mesh make() {
    for (int i = -reach; i <= reach; ++i) {
      for (int j = -reach; j <= reach; ++j) {
        for (int k = -2; k <= 2 * reach; ++k) {
          for (int axis = 0; axis < 3; ++axis) cross_edge({i, j, k}, axis);
        }
      }
    }
    return std::move(mesh_);
  }

 private:
  using Cell = std::array<int, 3>;
  static constexpr double spacing = 6;
  static constexpr int reach = 18;
  static constexpr double noise = 0.06;

  static Point corner_of(const Cell& cell) {
    return spacing * Point(cell[0] + 0.3, cell[1] + 0.2, cell[2] + 0.4);
  }

  int vertex_in(const Cell& cell) {
    const auto [entry, is_new] = vertices_.emplace(cell, mesh_.points.count());
    if (!is_new) return entry->second;
    Point point = corner_of(cell) + Vector::Constant(spacing / 2);
    const double error = noise * (static_cast<double>(random_() % 201) / 100 - 1);
    for (int step = 0; step < 4; ++step) {
      const Vector slope = slope_at(point);
      point -= (kettlebell_distance(point) - error) / slope.squaredNorm() * slope;
    }
    return mesh_.points.add(point).index();
  }

  /// Joins the four cells round an edge of the lattice, if the surface crosses it.
  void cross_edge(const Cell& from, int axis) {
    Cell to = from;
    ++to[axis];
    const bool starts_inside = kettlebell_distance(corner_of(from)) < 0;
    if (starts_inside == (kettlebell_distance(corner_of(to)) < 0)) return;
    std::array<int, 4> quad{};
    for (int k = 0; k < 4; ++k) {
      Cell cell = from;
      cell[(axis + 1) % 3] -= k == 1 || k == 2 ? 1 : 0;
      cell[(axis + 2) % 3] -= k / 2;
      quad[starts_inside ? k : 3 - k] = vertex_in(cell);
    }
    const auto diagonal = [&](int k) {
      return (mesh_.points[VertexId(quad[k])] - mesh_.points[VertexId(quad[k + 2])]).norm();
    };
    if (diagonal(1) < diagonal(0)) std::rotate(quad.begin(), quad.begin() + 1, quad.end());
    mesh_.faces.add({quad[0], quad[1], quad[2]});
    mesh_.faces.add({quad[0], quad[2], quad[3]});
  }

  Mesh mesh_;
  std::map<Cell, int> vertices_;
  std::minstd_rand random_;
};

}  // namespace

Mesh scan() {
  return SurfaceNet().make();
}

}  // namespace fairshell::samples
