#include "shapes.hpp"

#include <array>

#include "fairshell/support/numbers.hpp"
#include "modelling.hpp"

namespace fairshell::samples {
namespace {

/// In pairs, towards -z, +z, -y, +y, -x and +x.
constexpr std::array<std::array<int, 4>, 6> cube_faces{
    {{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}}};

/// Draws a face of the cube out into an arm that narrows, then swells.
void add_arm(Mesh& mesh, const std::array<int, 4>& face) {
  struct Section {
    double distance;
    double scale;
  };
  const Ring base(face.begin(), face.end());
  const Vector axis = (mesh.points[base[0]] + mesh.points[base[2]]) / 2;
  Ring last = base;
  for (const Section& section : {Section{2.6, 0.7}, Section{4.2, 1.15}, Section{6.2, 1.15}}) {
    std::vector<Point> points;
    for (const VertexId v : base) {
      points.emplace_back(section.distance * axis + section.scale * (mesh.points[v] - axis));
    }
    const Ring next = add_ring(mesh, points);
    bridge(mesh, last, next);
    last = next;
  }
  mesh.faces.add(last);
}

}  // namespace

Mesh cube() {
  Mesh mesh;
  for (const double z : {-1, 1}) {
    for (const double y : {-1, 1}) {
      for (const double x : {-1, 1}) mesh.points.add(Point(x, y, z));
    }
  }
  for (const auto& face : cube_faces) mesh.faces.add(face);
  return mesh;
}

Mesh torus() {
  constexpr int around = 8;
  Mesh mesh;
  std::vector<Ring> sections;
  for (int i = 0; i < around; ++i) {
    const Vector out(std::cos(2 * pi * i / around), std::sin(2 * pi * i / around), 0);
    const Vector up(0, 0, 0.8);
    sections.push_back(add_ring(mesh, {2.8 * out, 2 * out + up, 1.2 * out, 2 * out - up}));
  }
  for (int i = 0; i < around; ++i) bridge(mesh, sections[(i + 1) % around], sections[i]);
  return mesh;
}

Mesh saddle() {
  constexpr int size = 4;
  Mesh mesh;
  for (int j = 0; j <= size; ++j) {
    for (int i = 0; i <= size; ++i) {
      const double x = 20.0 * i - 40;
      const double y = 20.0 * j - 40;
      const int v = mesh.points.add(Point(x, y, (x * x - y * y) / 100)).index();
      if (i < size && j < size) mesh.faces.add({v, v + 1, v + size + 2, v + size + 1});
    }
  }
  return mesh;
}

Mesh tripod() {
  Mesh mesh;
  mesh.points = cube().points;
  for (int k = 0; k < 6; k += 2) {
    mesh.faces.add(cube_faces[k]);
    add_arm(mesh, cube_faces[k + 1]);
  }
  settle_on_limit(mesh);
  Eigen::Matrix3d upright;
  upright << Vector(1, -1, 0).normalized(), Vector(1, 1, -2).normalized(),
      Vector(1, 1, 1).normalized();
  for (Point& point : mesh.points) point = 10 * upright.transpose() * point;
  return mesh;
}

}  // namespace fairshell::samples
