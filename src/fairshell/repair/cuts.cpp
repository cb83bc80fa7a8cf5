#include "fairshell/repair/cuts.hpp"

#include "fairshell/repair/fans.hpp"

namespace fairshell {

Cage cut_open(const Cage& cage, const std::vector<EdgeId>& edges) {
  const Topology& whole = cage.topology;
  IdVector<EdgeId, bool> is_cut(whole.edge_count(), false);
  for (const EdgeId e : edges) is_cut[e] = true;
  IdVector<HalfedgeId, HalfedgeId> twins(whole.halfedge_count());
  for (const HalfedgeId h : whole.halfedges()) {
    if (!is_cut[whole.edge(h)]) twins[h] = whole.twin(h);
  }
  SeparatedFans fans = separate_fans(whole.face_list(), whole.vertex_count(), std::move(twins));

  Cage cut = cage;
  cut.topology = std::move(fans.topology);
  for (const VertexId copy : IdRange<VertexId>(whole.vertex_count(), fans.origin.count())) {
    const VertexId v = fans.origin[copy];
    cut.points.add(cage.points[v]);
    cut.vertex_sharpness.add(cage.vertex_sharpness[v]);
    cut.provenance.input_vertex.add(cage.provenance.input_vertex[v]);
  }
  cut.edge_sharpness.resize(cut.topology.edge_count());
  for (const HalfedgeId h : whole.halfedges()) {
    cut.edge_sharpness[cut.topology.edge(h)] = cage.edge_sharpness[whole.edge(h)];
  }
  return cut;
}

}  // namespace fairshell
