// How smoothly the pieces of a surface meet.
#pragma once

#include <vector>

#include "fairshell/patches/patch_surface.hpp"

namespace fairshell {

/// The largest angle, in radians, between the normals on the two sides of a smooth edge or of a
/// spoke inside a polygon. Wherever two pieces meet there it is measured at four points, and above
/// degree 4 at twice the degree more; but not at the very point of a singular vertex.
double max_normal_jump(const PatchSurface& surface);

/// The same over the edges and spokes of these faces alone, in time proportional to their pieces
/// and their neighbours'.
double max_normal_jump(const PatchSurface& surface, const std::vector<FaceId>& faces);

/// The largest curvature_jump() across the same seams, and between the pieces of each chart.
double max_curvature_jump(const PatchSurface& surface, double diagonal);
double max_curvature_jump(const PatchSurface& surface, double diagonal,
                          const std::vector<FaceId>& faces);

}  // namespace fairshell
