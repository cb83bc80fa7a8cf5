// Triangles without their connectivity, which take a third of the memory.
#pragma once

#include <array>
#include <vector>

#include "fairshell/remesh/triangle_mesh.hpp"

namespace fairshell {

struct IndexedTriangles {
  std::vector<Point> points;
  std::vector<std::array<int, 3>> corners;

  Point at(int triangle, const Vector& weights) const {
    const auto [a, b, c] = corners[triangle];
    return weights[0] * points[a] + weights[1] * points[b] + weights[2] * points[c];
  }
};

inline IndexedTriangles triangles_of(const remesh::TriangleMesh& mesh) {
  IndexedTriangles triangles{mesh.points, {}};
  triangles.corners.reserve(mesh.faces().size());
  for (const FaceId f : mesh.faces()) {
    const HalfedgeId h = mesh.sides(f)[0];
    triangles.corners.push_back({mesh.from(h).index(), mesh.to(h).index(), mesh.apex(h).index()});
  }
  return triangles;
}

}  // namespace fairshell
