// Scattered data interpolation (Weimer and Warren 1998, section 5.2).
#pragma once

#include "fairshell/heights.hpp"
#include "fairshell/patches/patch_surface.hpp"
#include "fairshell/support/progress.hpp"

namespace fairshell {

/// The surface over the samples' bounding rectangle as face 0, facing up, and with a base also four
/// walls and a floor. It belongs to no input mesh: the provenance numbers it as it is. Applies
/// `options.threads` itself, and enters patches, max_vertex_distance, max_deviation, merged_points,
/// warnings and seconds in the report. Throws Error.
PatchSurface height_surface(const HeightSamples& samples, const HeightOptions& options,
                            Report& report, const Progress& progress = {});

}  // namespace fairshell
