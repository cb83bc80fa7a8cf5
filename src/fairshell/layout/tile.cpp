#include "fairshell/layout/tile.hpp"

#include <algorithm>

namespace fairshell {

std::string describe_tile(const PatchSurface& surface, const Tile& tile) {
  const FaceId input = surface.provenance.input_face[surface.charts.face(tile.charts[0].chart)];
  return "face " + std::to_string(input.index() + surface.provenance.first_number);
}

TilePiece::TilePiece(const Piece& piece, int turns, int column, int row)
    : origin(piece.patch.begin()),
      stride{1, piece.patch.degree_u() + 1},
      degree{piece.patch.degree_u(), piece.patch.degree_v()},
      from{piece.domain.u0, piece.domain.v0},
      to{piece.domain.u1, piece.domain.v1} {
  for (int turn = 0; turn < turns; ++turn) {
    origin = &pole(0, degree[1]);
    stride = {-stride[1], stride[0]};
    degree = {degree[1], degree[0]};
    const std::array<double, 2> old_from = from;
    from = {1 - to[1], old_from[0]};
    to = {1 - old_from[1], to[0]};
  }
  from = {column + from[0], row + from[1]};
  to = {column + to[0], row + to[1]};
}

std::vector<TilePiece> pieces_of(const PatchSurface& surface, const Tile& tile) {
  std::size_t count = 0;
  for (const PlacedChart& placed : tile.charts) count += surface.pieces[placed.chart].size();
  std::vector<TilePiece> pieces;
  pieces.reserve(count);
  for (int row = 0; row < tile.rows; ++row) {
    for (int column = 0; column < tile.columns; ++column) {
      const auto [chart, turns] = tile.at(column, row);
      for (const Piece& piece : surface.pieces[chart]) {
        pieces.emplace_back(piece, turns, column, row);
      }
    }
  }
  return pieces;
}

std::vector<double> breaks_of(const std::vector<TilePiece>& pieces, int axis) {
  std::vector<double> breaks{0};
  for (const TilePiece& piece : pieces) {
    const auto next = std::lower_bound(breaks.begin(), breaks.end(), piece.to[axis]);
    if (next == breaks.end() || *next != piece.to[axis]) breaks.insert(next, piece.to[axis]);
  }
  return breaks;
}

}  // namespace fairshell
