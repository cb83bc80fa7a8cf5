#include "fairshell/methods/g1/polygons.hpp"

#include "fairshell/quality/folds.hpp"

namespace fairshell::g1 {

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
