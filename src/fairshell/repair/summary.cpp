#include "fairshell/repair/summary.hpp"

#include "fairshell/mesh/components.hpp"
#include "fairshell/repair/prepare.hpp"
#include "fairshell/repair/validate.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell {
namespace {

void count_elements(const Cage& cage, MeshSummary& summary) {
  const Topology& topology = cage.topology;
  summary.vertices = topology.vertex_count();
  summary.edges = topology.edge_count();
  summary.faces = topology.face_count();
  for (const VertexId v : topology.vertices()) {
    auto& valences = topology.is_boundary(v) ? summary.boundary_valences : summary.inner_valences;
    ++valences[topology.valence(v)];
    if (cage.vertex_sharpness[v] > 0) ++summary.corners;
  }
  for (const EdgeId e : topology.edges()) {
    if (topology.is_boundary(e)) ++summary.boundary_edges;
    const double sharpness = cage.edge_sharpness[e];
    if (sharpness > 0)
      ++(sharpness < infinitely_sharp ? summary.semi_sharp_edges : summary.sharp_edges);
  }
  for (const FaceId f : topology.faces()) {
    ++summary.face_sides[topology.side_count(f)];
    if (cage.holes[f]) ++summary.holes;
  }
}

/// `walked` marks the vertices of the boundary loops counted so far.
ComponentSummary summarise_component(const Topology& topology, const std::vector<FaceId>& faces,
                                     IdVector<VertexId, bool>& walked) {
  ComponentSummary component;
  component.faces = static_cast<int>(faces.size());
  int euler_characteristic = component.faces;
  for (const FaceId f : faces) {
    for (const HalfedgeId h : topology.halfedges(f)) {
      if (topology.halfedge(topology.from(h)) == h) ++euler_characteristic;
      if (topology.halfedge(topology.edge(h)) == h) --euler_characteristic;
      if (topology.twin(h).valid() || walked[topology.from(h)]) continue;
      ++component.boundary_loops;
      for (VertexId v = topology.from(h); !walked[v]; v = topology.to(topology.halfedge(v))) {
        walked[v] = true;
      }
    }
  }
  component.genus = (2 - euler_characteristic - component.boundary_loops) / 2;
  return component;
}

}  // namespace

MeshSummary summarise_mesh(const Mesh& mesh, const Options& options) {
  Report report;
  const Cage cage = prepare_mesh(mesh, options, report).cage;

  MeshSummary summary;
  summary.input_vertices = mesh.points.count();
  summary.input_faces = mesh.faces.count();
  summary.has_normals = !mesh.corner_normals.empty();
  summary.unit = mesh.unit;
  const Box box = bounding_box(cage.points);
  summary.low = box.min();
  summary.high = box.max();
  count_elements(cage, summary);

  const Components components = connected_components(cage.topology);
  IdVector<VertexId, bool> walked(cage.topology.vertex_count(), false);
  for (const std::vector<FaceId>& faces : components.faces) {
    ComponentSummary component = summarise_component(cage.topology, faces, walked);
    const Part* part = part_of(mesh, cage.provenance.input_face[faces[0]]);
    if (part != nullptr) component.name = part->name;
    summary.boundary_loops += component.boundary_loops;
    summary.genus += component.genus;
    summary.components.push_back(std::move(component));
  }
  summary.repairs = report.repairs;
  summary.warnings = std::move(report.warnings);
  return summary;
}

}  // namespace fairshell
