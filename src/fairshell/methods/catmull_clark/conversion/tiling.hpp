// Covering a chart with exact bicubics, and with the caps at its corners.
#pragma once

#include "fairshell/methods/catmull_clark/conversion/cap.hpp"

namespace fairshell {

/// The part of a cap that lies in one corner of a chart.
struct CornerCap {
  /// Null if the limit is a spline there once all sharpness has decayed.
  const SectorCap* sector = nullptr;
  /// Which of the sector's.
  int quad = 0;
  /// It covers a square of side 2^-depth, with its (0, 0) at the corner.
  int depth = 0;
};

std::vector<Piece> tile_spline(const SplineQuad& quad, const std::vector<Point>& points);

/// Splits the quad only as far as it must to find splines.
std::vector<Piece> tile_chart(const LocalCage& quad, const std::array<CornerCap, 4>& caps);

}  // namespace fairshell
