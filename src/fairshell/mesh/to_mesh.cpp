#include "fairshell/mesh/to_mesh.hpp"

namespace fairshell {

Mesh to_mesh(const Cage& cage) {
  const Topology& topology = cage.topology;
  Mesh mesh;
  mesh.points = cage.points;
  mesh.faces = topology.face_list();
  for (const EdgeId e : topology.edges()) {
    if (cage.edge_sharpness[e] == 0) continue;
    const HalfedgeId h = topology.halfedge(e);
    mesh.creases.push_back({topology.from(h), topology.to(h), cage.edge_sharpness[e]});
  }
  for (const VertexId v : topology.vertices()) {
    if (cage.vertex_sharpness[v] > 0) mesh.corners.push_back({v, cage.vertex_sharpness[v]});
  }
  for (const FaceId f : topology.faces()) {
    if (cage.holes[f]) mesh.holes.push_back(f);
  }
  mesh.boundary_rule = cage.boundary_rule;
  mesh.crease_rule = cage.crease_rule;
  mesh.first_number = cage.provenance.first_number;
  return mesh;
}

}  // namespace fairshell
