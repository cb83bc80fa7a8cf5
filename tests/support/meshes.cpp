#include "support/meshes.hpp"

#include <array>
#include <map>
#include <random>

#include "fairshell/mesh/split.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell::test {
namespace {

Point on_circle(double radius, double turns, double z) {
  return {radius * std::cos(2 * pi * turns), radius * std::sin(2 * pi * turns), z};
}

}  // namespace

Mesh cube() {
  Mesh mesh;
  for (int i = 0; i < 8; ++i)
    mesh.points.add(Point((i & 1) * 2 - 1, (i & 2) - 1, (i & 4) * 0.5 - 1));
  const std::array<std::array<int, 4>, 6> faces{
      {{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}}};
  for (const auto& face : faces) mesh.faces.add(face);
  return mesh;
}

Mesh torus(int around, int across) {
  Mesh mesh;
  const auto at = [&](int i, int j) { return i % around * across + j % across; };
  for (int i = 0; i < around; ++i) {
    for (int j = 0; j < across; ++j) {
      const Point section = on_circle(0.8, 1.0 * j / across, 0);
      mesh.points.add(on_circle(2 + section.x(), 1.0 * i / around, section.y()));
      mesh.faces.add({at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)});
    }
  }
  return mesh;
}

Mesh grid(int columns, int rows, const std::function<double(double, double)>& height) {
  Mesh mesh;
  for (int j = 0; j <= rows; ++j) {
    for (int i = 0; i <= columns; ++i) {
      const int v = mesh.points.add(Point(i, j, height ? height(i, j) : 0)).index();
      if (i < columns && j < rows) mesh.faces.add({v, v + 1, v + columns + 2, v + columns + 1});
    }
  }
  return mesh;
}

Mesh uv_sphere(int segments, int rings) {
  Mesh mesh;
  mesh.points = {Point(0, 0, -1), Point(0, 0, 1)};
  const auto at = [&](int ring, int i) { return 2 + (ring - 1) * segments + i % segments; };
  for (int ring = 1; ring < rings; ++ring) {
    const double angle = pi * ring / rings;
    for (int i = 0; i < segments; ++i) {
      mesh.points.add(on_circle(std::sin(angle), 1.0 * i / segments, -std::cos(angle)));
      if (ring == 1) mesh.faces.add({0, at(1, i + 1), at(1, i)});
      if (ring + 1 == rings) {
        mesh.faces.add({1, at(ring, i), at(ring, i + 1)});
      } else {
        mesh.faces.add({at(ring, i), at(ring, i + 1), at(ring + 1, i + 1), at(ring + 1, i)});
      }
    }
  }
  return mesh;
}

Mesh capped_cylinder(int sides) {
  Mesh mesh;
  std::vector<int> bottom;
  std::vector<int> top;
  for (int i = 0; i < sides; ++i) {
    bottom.insert(bottom.begin(), mesh.points.add(on_circle(1, 1.0 * i / sides, -1)).index());
    top.push_back(mesh.points.add(on_circle(1, 1.0 * i / sides, 1)).index());
    const int next = (i + 1) % sides;
    mesh.faces.add({2 * i, 2 * next, 2 * next + 1, 2 * i + 1});
  }
  mesh.faces.add(bottom);
  mesh.faces.add(top);
  return mesh;
}

Mesh cone(int sides, int rings) {
  Mesh mesh;
  std::vector<int> base;
  for (int ring = 0; ring < rings; ++ring) {
    for (int i = 0; i < sides; ++i) {
      const double height = 1.0 * ring / rings;
      const int v = mesh.points.add(on_circle(1 - height, 1.0 * i / sides, 2 * height - 1)).index();
      const int next = v - i + (i + 1) % sides;
      if (ring == 0) base.insert(base.begin(), v);
      if (ring + 1 < rings) {
        mesh.faces.add({v, next, next + sides, v + sides});
      } else {
        mesh.faces.add({v, next, sides * rings});
      }
    }
  }
  mesh.points.add(Point(0, 0, 1));
  mesh.faces.add(base);
  return mesh;
}

Mesh spindle(int valence) {
  const Cage split = split_into_quads(cage_of(capped_cylinder(valence)));
  Mesh mesh;
  for (const Point& point : split.points) mesh.points.add(point.normalized());
  mesh.faces = split.topology.face_list();
  return mesh;
}

Mesh quad_ball(int n) {
  Mesh mesh;
  std::map<std::array<int, 3>, VertexId> vertices;
  const auto at = [&](int axis, int level, int i, int j) {
    std::array<int, 3> cell{};
    cell[axis] = level;
    cell[(axis + 1) % 3] = level == 0 ? j : i;
    cell[(axis + 2) % 3] = level == 0 ? i : j;
    VertexId& v = vertices[cell];
    if (!v.valid()) {
      const Point p = (Point(cell[0], cell[1], cell[2]) - Point::Constant(n / 2.0)).normalized();
      v = mesh.points.add(p * (1 + 0.1 * std::sin(5 * p.x()) * std::cos(4 * p.y() + 3 * p.z())));
    }
    return v;
  };
  for (int side = 0; side < 6; ++side) {
    const int axis = side / 2;
    const int level = side % 2 * n;
    for (int j = 0; j < n; ++j) {
      for (int i = 0; i < n; ++i) {
        mesh.faces.add({at(axis, level, i, j), at(axis, level, i + 1, j),
                        at(axis, level, i + 1, j + 1), at(axis, level, i, j + 1)});
      }
    }
  }
  return mesh;
}

Mesh jittered(Mesh mesh, double amount, unsigned seed) {
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> offset(-amount, amount);
  for (Point& point : mesh.points) {
    for (double& coordinate : point) coordinate += offset(random);
  }
  return mesh;
}

Mesh transformed(Mesh mesh, const Eigen::Affine3d& map) {
  for (Point& point : mesh.points) point = map * point;
  return mesh;
}

Mesh combined(Mesh mesh, const Mesh& other) {
  for (const FaceId f : other.faces.ids()) {
    std::vector<int> loop;
    for (const VertexId v : other.faces[f]) loop.push_back(mesh.points.count() + v.index());
    mesh.faces.add(loop);
  }
  mesh.points.insert(mesh.points.end(), other.points.begin(), other.points.end());
  return mesh;
}

EdgeId find_edge(const Topology& topology, VertexId a, VertexId b) {
  for (const HalfedgeId h : topology.fan(a)) {
    if (topology.to(h) == b) return topology.edge(h);
    if (topology.from(topology.previous(h)) == b) return topology.edge(topology.previous(h));
  }
  return {};
}

Cage cage_of(const Mesh& mesh) {
  Cage cage(Topology(mesh.faces, mesh.points.count()), mesh.points);
  for (const Crease& crease : mesh.creases) {
    const EdgeId e = find_edge(cage.topology, crease.from, crease.to);
    if (e.valid()) cage.edge_sharpness[e] = crease.sharpness;
  }
  for (const Corner& corner : mesh.corners) cage.vertex_sharpness[corner.vertex] = corner.sharpness;
  for (const FaceId hole : mesh.holes) cage.holes[hole] = true;
  cage.boundary_rule = mesh.boundary_rule;
  cage.crease_rule = mesh.crease_rule;
  cage.provenance.first_number = mesh.first_number;
  return cage;
}

}  // namespace fairshell::test
