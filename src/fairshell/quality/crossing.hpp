// Whether two pieces of a surface pass through one another.
#pragma once

#include <optional>

#include "fairshell/patches/patch_surface.hpp"

namespace fairshell {

struct PieceInChart {
  ChartId chart;
  const Piece* piece;
};

/// A point at which they cross, as intersections.hpp defines it. They may be the same piece.
std::optional<Point> find_crossing(const PatchSurface& surface, const PieceInChart& a,
                                   const PieceInChart& b);

}  // namespace fairshell
