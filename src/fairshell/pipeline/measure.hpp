// Entering a surface's qualities in the report, whatever method made it.
#pragma once

#include "fairshell/methods/job.hpp"
#include "fairshell/patches/patch_surface.hpp"

namespace fairshell {

/// Measures vertex distances, normal jumps and folds, and crossings if the options ask for that.
void measure(const PatchSurface& surface, const Job& job);

/// Brings those measures up to date after these faces have changed.
void measure_again(const PatchSurface& surface, const std::vector<FaceId>& faces, const Job& job);

/// Adds a warning for each kind of fault that the report lists.
void warn_of_faults(const PatchSurface& surface, const Job& job);

/// Warns, once, if this jump is too large for seams that should be G2.
void warn_of_curvature(double jump, Report& report);

/// Brings the surface's `lips` up to date for these faces. Warns of them unless the report has
/// folds or a mesh that crosses itself, whose warnings ask for a look at the shape already.
void check_lips(const PatchSurface& surface, std::vector<FaceId> faces, std::vector<Fold>& lips,
                const Job& job);

}  // namespace fairshell
