// Measurements of a converted limit surface, apart from the library's own.
#pragma once

#include "fairshell/patches/patch_surface.hpp"

namespace fairshell::test {

/// The largest distance from OpenSubdiv's limit points to the surface. They are taken on a grid
/// over each piece, so most lie where the pieces are small. Distances below `negligible` may be
/// returned as that.
double deviation_from_opensubdiv(const Cage& cage, const PatchSurface& surface, double negligible,
                                 int cap_steps = 7);

/// The largest distance from the sharp edges of one surface to another over the same charts.
double distance_of_sharp_edges(const PatchSurface& from, const PatchSurface& to);

/// The worst disagreement in position, and in the derivative across relative to its length, between
/// the pieces of a chart and across edges that are marked Join::parametric.
struct C1Defect {
  double gap = 0;
  double derivative = 0;
};
C1Defect c1_defect(const PatchSurface& surface);

/// The shortest distance between neighbouring corners of a piece.
double shortest_piece_side(const PatchSurface& surface);

}  // namespace fairshell::test
