#include "fairshell/methods/catmull_clark/fit/anchored_cage.hpp"

#include "fairshell/methods/catmull_clark/rules/refine.hpp"
#include "fairshell/remesh/walk.hpp"
#include "fairshell/support/assert.hpp"

namespace fairshell::fit {

using remesh::VertexKind;

AnchoredCage anchor(remesh::QuadMesh quads, const remesh::TriangleMesh& working,
                    const remesh::Reference& reference) {
  for (const VertexId v : quads.feet.ids()) {
    Point& point = quads.cage.points[v];
    const remesh::Foot foot =
        nearest_for(quads.kinds[v], reference.mesh, working.halfedges[quads.feet[v]].origin, point);
    quads.feet[v] = foot.halfedge;
    if (quads.kinds[v] != VertexKind::corner) point = foot.point;
  }
  return quads;
}

HalfedgeId foot_of(const AnchoredCage& anchored, FaceId f) {
  HalfedgeId foot;
  for (const VertexId v : anchored.cage.topology.vertices(f)) {
    if (anchored.kinds[v] == VertexKind::smooth) foot = anchored.feet[v];
  }
  FAIRSHELL_ASSERT(foot.valid());
  return foot;
}

AnchoredCage refined(const AnchoredCage& coarse) {
  const Topology& topology = coarse.cage.topology;
  AnchoredCage fine{refine(coarse.cage), coarse.kinds, coarse.feet};
  for (const EdgeId e : topology.edges()) {
    const HalfedgeId h = topology.halfedge(e);
    const bool sharp = topology.is_boundary(e) || coarse.cage.edge_sharpness[e] > 0;
    const VertexKind kind = sharp ? VertexKind::on_feature : VertexKind::smooth;
    const VertexId end = coarse.kinds[topology.from(h)] == kind ? topology.from(h) : topology.to(h);
    fine.kinds.add(kind);
    fine.feet.add(coarse.kinds[end] == kind ? coarse.feet[end] : foot_of(coarse, topology.face(h)));
  }
  for (const FaceId f : topology.faces()) {
    fine.kinds.add(VertexKind::smooth);
    fine.feet.add(foot_of(coarse, f));
  }
  return fine;
}

IdVector<VertexId, Eigen::Matrix3d> hold_in_place(AnchoredCage& anchored,
                                                  const remesh::Reference& reference) {
  // Planes that meet at a smaller angle have no line in common that can be trusted.
  constexpr double least_sine = 0.05;
  const Topology& topology = anchored.cage.topology;
  IdVector<VertexId, Eigen::Matrix3d> freedoms(topology.vertex_count(),
                                               Eigen::Matrix3d::Identity());
  for (const VertexId v : topology.vertices()) {
    Point& point = anchored.cage.points[v];
    const bool smooth = anchored.kinds[v] == VertexKind::smooth;
    for (const HalfedgeId h : topology.fan(v)) {
      const HalfedgeId foot = smooth ? anchored.feet[v] : foot_of(anchored, topology.face(h));
      const remesh::FlatId id = reference.flats.of_face[reference.mesh.face(foot)];
      if (!id.valid()) continue;
      const remesh::Flat& flat = reference.flats.all[id];
      const Vector way = freedoms[v] * flat.normal;
      if (way.norm() < least_sine || std::abs(flat.height(point)) > 3 * flat.thickness) continue;
      point -= flat.height(point) / way.squaredNorm() * way;
      freedoms[v] -= way * way.transpose() / way.squaredNorm();
    }
    if (anchored.cage.vertex_sharpness[v] > 0) freedoms[v].setZero();
  }
  return freedoms;
}

}  // namespace fairshell::fit
