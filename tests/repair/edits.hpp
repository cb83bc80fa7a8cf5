// Ways to spoil a mesh.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "fairshell/mesh.hpp"

namespace fairshell::test {

/// Each face as `edit` leaves its list of vertices, or dropped if that is empty.
template <class Edit>
Mesh with_faces_edited(Mesh mesh, const Edit& edit) {
  const FaceList faces = std::exchange(mesh.faces, {});
  for (const FaceId f : faces.ids()) {
    std::vector<VertexId> loop(faces[f].begin(), faces[f].end());
    edit(f.index(), loop);
    if (!loop.empty()) mesh.faces.add(loop);
  }
  return mesh;
}

/// Every face with vertices of its own.
inline Mesh unwelded(const Mesh& mesh) {
  IdVector<VertexId, Point> points;
  Mesh loose = with_faces_edited(mesh, [&](int, std::vector<VertexId>& loop) {
    for (VertexId& v : loop) v = points.add(mesh.points[v]);
  });
  loose.points = points;
  return loose;
}

inline Mesh reversed(const Mesh& mesh, int first = 0, int last = 1 << 30) {
  return with_faces_edited(mesh, [&](int f, std::vector<VertexId>& loop) {
    if (f >= first && f < last) std::reverse(loop.begin() + 1, loop.end());
  });
}

}  // namespace fairshell::test
