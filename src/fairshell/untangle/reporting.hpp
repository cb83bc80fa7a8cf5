// What the user should know after folds have been removed.
#pragma once

#include <vector>

#include "fairshell/patches/patch_surface.hpp"
#include "fairshell/report.hpp"

namespace fairshell {

/// Counts the mended faces. Where a cage passes through itself, a fold either opens into a smooth
/// loop or is bent far aside, so this also enters where the surface and the cage cross round them.
void report_mended(const PatchSurface& surface, const Cage& cage, std::vector<FaceId> mended,
                   Report& report);

/// Drops the crossings of faces that have since changed.
void forget_crossings(const PatchSurface& surface, const std::vector<FaceId>& changed,
                      Report& report);

}  // namespace fairshell
