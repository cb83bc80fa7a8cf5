// How far a surface and a triangle mesh lie from one another.
#pragma once

#include "fairshell/patches/patch_surface.hpp"
#include "fairshell/quality/triangle_tree.hpp"
#include "fairshell/support/progress.hpp"

namespace fairshell {

struct MeshDistance {
  /// From any point of either to the nearest point of the other, and where that is on the surface.
  double largest = 0;
  Point largest_at = Point::Zero();
  /// Over the area of the surface.
  double root_mean_square = 0;
  /// The largest distance that starts or ends in each face of the surface.
  IdVector<FaceId, double> of_face;
};

/// A spacing that is fine enough for this tolerance, unless it would take over a million samples.
double sample_spacing(double tolerance, double area);

/// Samples both at most `spacing` apart, and climbs from the high samples to their summits.
MeshDistance distance_between(const PatchSurface& surface, const TriangleTree& mesh, double spacing,
                              const Progress& progress = {});

}  // namespace fairshell
