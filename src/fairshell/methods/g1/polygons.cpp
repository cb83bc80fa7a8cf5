#include "fairshell/methods/g1/polygons.hpp"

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

}  // namespace fairshell::g1
