#include "fairshell/methods/g1/polygons.hpp"

#include "fairshell/quality/folds.hpp"

namespace fairshell::g1 {

Region Polygons::region_round(std::vector<VertexId> vertices) const {
  const Topology& topology = cage.topology;
  const std::size_t given = is_split ? vertices.size() : 0;
  for (std::size_t i = 0; i < given; ++i) {
    for (const HalfedgeId h : topology.fan(vertices[i])) {
      vertices.push_back(edge_vertex(topology, topology.edge(h)));
      vertices.push_back(edge_vertex(topology, topology.edge(topology.previous(h))));
      vertices.push_back(face_vertex(topology, topology.face(h)));
    }
  }
  return {quads_, std::move(vertices)};
}

std::vector<Piece> Polygons::chart_pieces(const Space& space, const std::vector<Vector>& values,
                                          FaceId face, int chart) const {
  const IdRange<FaceId> quads = quads_of(face);
  std::vector<Piece> pieces;
  if (quads.size() != 4) {
    pieces.reserve(4);
    for (Piece& piece : pieces_of(space.net(quads[chart], values)))
      pieces.push_back(std::move(piece));
    return pieces;
  }
  pieces.reserve(16);
  for (int corner = 0; corner < 4; ++corner) {
    for (const Piece& piece : pieces_of(space.net(quads[corner], values))) {
      pieces.push_back(moved_into_quad(piece, corner));
    }
  }
  return pieces;
}

bool Polygons::folds(const Space& space, const std::vector<Vector>& values, FaceId face) const {
  const FaceList::Loop vertices = cage.topology.vertices(face);
  const bool is_quad = vertices.size() == 4;
  for (int chart = 0; chart < (is_quad ? 1 : vertices.size()); ++chart) {
    SingularCorners singular;
    for (int k = 0; k < (is_quad ? 4 : 1); ++k)
      singular[k] = space.star(vertices[chart + k]).tangent_count == 0;
    if (has_fold(chart_pieces(space, values, face, chart), singular)) return true;
  }
  return false;
}

}  // namespace fairshell::g1
