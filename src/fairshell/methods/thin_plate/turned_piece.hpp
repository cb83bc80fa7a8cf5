#pragma once

#include "fairshell/patches/patch_surface.hpp"

namespace fairshell::thin_plate {

/// Where a rectangle lies once its chart is turned as in BezierPatch::turned().
inline Rect turned_rect(Rect rect, int quarter_turns) {
  for (int turn = 0; turn < quarter_turns; ++turn)
    rect = {1 - rect.v1, 1 - rect.v0, rect.u0, rect.u1};
  return rect;
}

inline Piece turned_piece(const Piece& piece, int quarter_turns) {
  return {turned_rect(piece.domain, quarter_turns), piece.patch.turned(quarter_turns)};
}

}  // namespace fairshell::thin_plate
