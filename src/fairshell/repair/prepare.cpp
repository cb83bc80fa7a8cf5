#include "fairshell/repair/prepare.hpp"

namespace fairshell {

PreparedMesh prepare_mesh(const Mesh& mesh, const Options& options, Report& /*report*/) {
  if (mesh.faces.count() == 0) throw Error(ErrorCode::invalid_mesh, "the mesh has no faces");
  PreparedMesh prepared{Cage(Topology(mesh.faces, mesh.points.count()), mesh.points), {}, {}};
  Cage& cage = prepared.cage;
  cage.provenance.first_number = mesh.first_number;
  cage.boundary_rule = options.creases.boundary_rule.value_or(mesh.boundary_rule);
  cage.crease_rule = mesh.crease_rule;
  prepared.survivor = cage.provenance.input_vertex;
  for (const VertexId v : cage.points.ids()) {
    if (cage.points[v].allFinite()) continue;
    throw Error(ErrorCode::invalid_mesh, cage.describe(v) + " is not finite");
  }
  for (const Crease& crease : mesh.creases) {
    if (!cage.points.contains(crease.from)) continue;
    const EdgeId e = cage.topology.find_edge(crease.from, crease.to);
    if (e.valid()) cage.edge_sharpness[e] = crease.sharpness;
  }
  for (const auto& [v, sharpness] : mesh.corners) {
    if (cage.points.contains(v)) cage.vertex_sharpness[v] = sharpness;
  }
  for (const FaceId f : mesh.holes) {
    if (cage.holes.contains(f)) cage.holes[f] = true;
  }
  for (const auto& [v, normal] : options.constraints.vertex_normals) {
    prepared.normals.push_back({v, normal.normalized()});
  }
  return prepared;
}

}  // namespace fairshell
