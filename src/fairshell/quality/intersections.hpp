// Finding where one part of a surface passes through another.
#pragma once

#include <optional>
#include <vector>

#include "fairshell/patches/patch_surface.hpp"
#include "fairshell/report.hpp"
#include "fairshell/support/progress.hpp"

namespace fairshell {

/// One point for each pair of input faces that pass through one another, ordered by those faces.
/// The two may be the same face. Each point lies on both sheets to rounding, and they cross there
/// at more than a degree; crossings at less than five may go unnoticed. Parts that merely touch,
/// whether tangentially or with a sharp edge, a boundary or a vertex, do not pass through.
std::vector<Intersection> find_intersections(const PatchSurface& surface,
                                             const Progress& progress = {});

/// Among these faces alone, in time proportional to their pieces.
std::vector<Intersection> find_intersections(const PatchSurface& surface,
                                             const std::vector<FaceId>& faces,
                                             const Progress& progress = {});

/// A place where two closed components pass through one another. The search takes a small part of
/// the time that the surface took to make, and may give up among many sheets that nearly touch.
std::optional<Intersection> find_overlap(const PatchSurface& surface);

}  // namespace fairshell
