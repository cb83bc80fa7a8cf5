// The same surface in more triangles.
#pragma once

#include "fairshell/remesh/reference.hpp"
#include "support/meshes.hpp"

namespace fairshell::test {

/// At least this many, by splitting the longest edges. Tags are lost.
inline Mesh with_more_triangles(const Mesh& mesh, int count) {
  Mesh used;
  IdVector<VertexId, VertexId> kept(mesh.points.size());
  for (const FaceId f : mesh.faces.ids()) {
    std::vector<VertexId> loop;
    for (const VertexId v : mesh.faces[f])
      loop.push_back(kept[v].valid() ? kept[v] : kept[v] = used.points.add(mesh.points[v]));
    used.faces.add(loop);
  }
  const Cage cage = cage_of(used);
  remesh::TriangleMesh triangles = remesh::triangulate(cage);
  for (double longest = cage.diagonal(); triangles.faces().size() < count; longest *= 0.95) {
    for (const HalfedgeId h : triangles.halfedges.ids()) {
      if (triangles.along(h).norm() > longest) triangles.split(h, triangles.middle(h));
    }
  }
  Mesh dense;
  dense.points = triangles.points;
  for (const auto& corners : triangles_of(triangles).corners) dense.faces.add(corners);
  return dense;
}

}  // namespace fairshell::test
