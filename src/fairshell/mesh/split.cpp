#include "fairshell/mesh/split.hpp"

namespace fairshell {

Topology split_into_quads(const Topology& coarse) {
  FaceList quads;
  IdVector<HalfedgeId, HalfedgeId> twins;
  twins.reserve(4 * coarse.halfedge_count());
  for (const HalfedgeId h : coarse.halfedges()) {
    const HalfedgeId before = coarse.previous(h);
    quads.add({coarse.from(h), edge_vertex(coarse, coarse.edge(h)),
               face_vertex(coarse, coarse.face(h)), edge_vertex(coarse, coarse.edge(before))});
    twins.add(coarse.twin(h).valid() ? second_half(coarse, coarse.twin(h)) : HalfedgeId());
    twins.add(HalfedgeId(4 * coarse.next(h).index() + 2));
    twins.add(HalfedgeId(4 * before.index() + 1));
    twins.add(coarse.twin(before).valid() ? first_half(coarse.twin(before)) : HalfedgeId());
  }
  return {std::move(quads), coarse.vertex_count() + coarse.edge_count() + coarse.face_count(),
          std::move(twins)};
}

Cage split_into_quads(const Cage& coarse) {
  const Topology& topology = coarse.topology;
  IdVector<VertexId, Point> points;
  points.reserve(topology.vertex_count() + topology.edge_count() + topology.face_count());
  points.assign(coarse.points.begin(), coarse.points.end());
  for (const EdgeId e : topology.edges()) {
    const HalfedgeId h = topology.halfedge(e);
    points.add((coarse.points[topology.from(h)] + coarse.points[topology.to(h)]) / 2);
  }
  for (const FaceId f : topology.faces()) points.add(coarse.centre(f));

  Cage fine(split_into_quads(topology), std::move(points));
  fine.boundary_rule = coarse.boundary_rule;
  fine.crease_rule = coarse.crease_rule;
  fine.vertex_sharpness = coarse.vertex_sharpness;
  fine.vertex_sharpness.resize(fine.points.size(), 0.0);
  fine.provenance.first_number = coarse.provenance.first_number;
  fine.provenance.input_vertex = coarse.provenance.input_vertex;
  fine.provenance.input_vertex.resize(fine.points.size());
  for (const HalfedgeId h : topology.halfedges()) {
    const double sharpness = coarse.edge_sharpness[topology.edge(h)];
    fine.edge_sharpness[fine.topology.edge(first_half(h))] = sharpness;
    fine.edge_sharpness[fine.topology.edge(second_half(topology, h))] = sharpness;
    fine.holes[corner_quad(h)] = coarse.holes[topology.face(h)];
    fine.provenance.input_face[corner_quad(h)] = coarse.provenance.input_face[topology.face(h)];
  }
  return fine;
}

}  // namespace fairshell
