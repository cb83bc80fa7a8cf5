#include "fairshell/methods/catmull_clark/fit/goal.hpp"

#include "fairshell/quality/mesh_distance.hpp"
#include "fairshell/remesh/extremes.hpp"

namespace fairshell::fit {
namespace {

std::optional<TriangleTree> tree_of_features(const remesh::TriangleMesh& mesh) {
  IndexedTriangles edges;
  for (const HalfedgeId h : mesh.halfedges.ids()) {
    if (!mesh.is_feature(h) || !mesh.stands_for_edge(h)) continue;
    const int first = static_cast<int>(edges.points.size());
    edges.points.insert(edges.points.end(), {mesh.start(h), mesh.points[mesh.to(h)]});
    edges.corners.push_back({first, first + 1, first + 1});
  }
  if (edges.corners.empty()) return {};
  return TriangleTree(std::move(edges));
}

}  // namespace

Goal::Goal(const remesh::Reference& mesh, double distance, Continuity smoothness)
    : reference(mesh),
      tolerance(distance),
      continuity(smoothness),
      spacing(sample_spacing(distance, mesh.area)),
      tree(triangles_of(mesh.mesh)),
      features(tree_of_features(mesh.mesh)) {
  constexpr double least_bend = 0.02;
  // The surface turns sharply at such an edge, so its distance changes fast along it.
  constexpr double ridge_bend = 0.8;
  const remesh::TriangleMesh& triangles = reference.mesh;
  const IdVector<VertexId, bool> extreme = extreme_vertices(reference, spacing);
  for (const HalfedgeId h : triangles.halfedges.ids()) {
    const VertexId v = triangles.from(h);
    if (triangles.outgoing[v] == h && extreme[v])
      targets.push_back({triangles.points[v], triangles.normal(v)});
    const double length = triangles.along(h).norm();
    if (length < spacing / 3 || !triangles.stands_for_edge(h)) continue;
    const double bend = triangles.is_feature(h) ? least_bend : std::abs(triangles.bend(h));
    const int steps = static_cast<int>(std::ceil(length / spacing * (bend > ridge_bend ? 3 : 1)));
    if (bend < least_bend) continue;
    Vector normal = triangles.normal(triangles.face(h));
    if (triangles.twin(h).valid()) normal += triangles.normal(triangles.face(triangles.twin(h)));
    for (int k = 1; k < steps; ++k) {
      targets.push_back({triangles.points[v] + 1.0 * k / steps * triangles.along(h), normal});
    }
  }
}

}  // namespace fairshell::fit
