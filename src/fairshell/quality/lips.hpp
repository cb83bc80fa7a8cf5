// Finding where a surface curls back on itself too gently to count as a fold.
#pragma once

#include <vector>

#include "fairshell/patches/patch_surface.hpp"
#include "fairshell/report.hpp"

namespace fairshell {

/// For each of these faces over which the surface faces backward, the place where it does so most.
/// Backward is against the polygon that the surface's own points at the face's vertices span.
std::vector<Fold> find_lips(const PatchSurface& surface, const std::vector<FaceId>& faces);

}  // namespace fairshell
