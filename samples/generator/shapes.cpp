#include "shapes.hpp"

#include <algorithm>
#include <array>

#include "fairshell/support/numbers.hpp"
#include "modelling.hpp"

namespace fairshell::samples {
namespace {

/// In pairs, towards -z, +z, -y, +y, -x and +x.
constexpr std::array<std::array<int, 4>, 6> cube_faces{
    {{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}}};

/// A diamond-shaped cross-section of a leg.
struct LegSection {
  double radius;
  double z;
  /// Of the leg's direction below the horizontal, in degrees.
  double dip;
  double half_width;
  double half_thickness;
};

constexpr std::array<LegSection, 4> leg{{{21, -11, 27, 12.5, 10.5},
                                         {33, -19, 42, 10, 8},
                                         {42, -30, 60, 8.5, 7},
                                         {46, -42, 75, 7.5, 6.5}}};

/// Draws out a face of a cube that stands on a corner. `base` starts at that corner.
void add_leg(Mesh& mesh, const Ring& base) {
  const Vector out = mesh.points[base[2]].cwiseProduct(Vector(1, 1, 0)).normalized();
  const Vector up = Vector::UnitZ();
  Ring last = base;
  for (const LegSection& section : leg) {
    const Point centre = section.radius * out + section.z * up;
    const double dip = radians(section.dip);
    const Vector above = section.half_thickness * (std::sin(dip) * out + std::cos(dip) * up);
    const Vector aside = section.half_width * up.cross(out);
    const Ring next =
        add_ring(mesh, {centre - above, centre + aside, centre + above, centre - aside});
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
  Eigen::Matrix3d onto_corner;
  onto_corner << Vector(-1, 1, 0).normalized(), Vector(1, 1, -2).normalized(),
      Vector(-1, -1, -1).normalized();
  Mesh mesh;
  for (const Point& point : cube().points) mesh.points.add(10 * onto_corner.transpose() * point);
  // The top corner is lowered to make a dome.
  mesh.points[VertexId(0)].z() = 9;
  for (int k = 0; k < 6; k += 2) {
    mesh.faces.add(cube_faces[k]);
    Ring base(cube_faces[k + 1].begin(), cube_faces[k + 1].end());
    std::rotate(base.begin(), std::max_element(base.begin(), base.end()), base.end());
    add_leg(mesh, base);
  }
  settle_on_limit(mesh);
  return mesh;
}

}  // namespace fairshell::samples
