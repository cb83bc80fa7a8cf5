#include "fairshell/remesh/curvature.hpp"

#include "fairshell/support/numbers.hpp"

namespace fairshell::remesh {

IdVector<VertexId, Eigen::Matrix3d> shape_operators(const TriangleMesh& mesh, int smoothing) {
  IdVector<VertexId, Eigen::Matrix3d> bends(mesh.points.size(), Eigen::Matrix3d::Zero());
  IdVector<VertexId, double> areas(mesh.points.size(), 0.0);
  for (const HalfedgeId h : mesh.halfedges.ids()) {
    const Vector area = mesh.area_vector(mesh.face(h));
    areas[mesh.from(h)] += area.norm() / 3;
    if (mesh.is_feature(h) || !mesh.stands_for_edge(h)) continue;
    const Vector normal = area.normalized() + mesh.normal(mesh.face(mesh.twin(h)));
    const Vector across = normal.cross(mesh.along(h)).normalized();
    const Eigen::Matrix3d half =
        (mesh.bend(h) * mesh.along(h).norm() / 2 * across) * across.transpose();
    bends[mesh.from(h)] += half;
    bends[mesh.to(h)] += half;
  }
  for (int round = 0; round < smoothing; ++round) {
    const IdVector<VertexId, Eigen::Matrix3d> former_bends = bends;
    const IdVector<VertexId, double> former_areas = areas;
    for (const VertexId v : mesh.vertices()) {
      mesh.for_each_neighbour(v, [&](VertexId w, HalfedgeId) {
        // A vertex on a feature mixes both sides, and must not pass that on.
        if (mesh.is_smooth(v) && !mesh.is_smooth(w)) return;
        bends[v] += former_bends[w] / 3;
        areas[v] += former_areas[w] / 3;
      });
    }
  }
  for (const VertexId v : mesh.vertices()) {
    if (areas[v] > 0) bends[v] /= areas[v];
  }
  return bends;
}

FeatureShape feature_shape(const TriangleMesh& mesh, VertexId v) {
  Vector in = Vector::Zero();
  Vector out = Vector::Zero();
  mesh.for_each_neighbour(v, [&](VertexId w, HalfedgeId h) {
    if (!mesh.is_feature(h)) return;
    in = -out;
    out = mesh.points[w] - mesh.points[v];
  });
  if (mesh.kinds[v] == VertexKind::corner) return {out.normalized()};
  return {(in + out).normalized(), 2 * angle_between(in, out) / (in.norm() + out.norm())};
}

}  // namespace fairshell::remesh
