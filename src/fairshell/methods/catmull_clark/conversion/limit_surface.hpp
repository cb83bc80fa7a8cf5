// The Catmull-Clark limit as polynomial pieces: exact bicubics, and a cap at each irregular
// vertex.
#pragma once

#include "fairshell/patches/patch_surface.hpp"
#include "fairshell/report.hpp"
#include "fairshell/support/progress.hpp"

namespace fairshell {

enum class SemiSharpCreases {
  /// Those whose rounding is within the tolerance become sharp, which moves their limit points.
  sharpen,
  keep_round,
};

struct ConversionOptions {
  /// How far the pieces may lie from the limit, and the limit from them. Positive.
  double tolerance = 0;
  SemiSharpCreases creases = SemiSharpCreases::keep_round;
  /// Points that caps must leave out, so that the surface is exact there. Vertices need no listing.
  std::vector<ChartPoint> exact_points;
  Continuity continuity = Continuity::g1;
};

struct LimitPatches {
  /// Over the cage's faces. It has the limit point of each vertex, and the limit normal if there
  /// is one.
  PatchSurface surface;
  double max_deviation = 0;
  int sharpened_edges = 0;
  /// Where the limit has no tangent plane, by the ids of the cage's provenance.
  std::vector<SingularPoint> singular_points;
  /// Where the surface's g1_vertices lie.
  std::vector<SingularPoint> g1_points;
};

/// Throws ErrorCode::tolerance_not_met if that would take pieces too small for a kernel.
LimitPatches convert_to_patches(const Cage& control, const ConversionOptions& options,
                                const Progress& progress = {});

}  // namespace fairshell
