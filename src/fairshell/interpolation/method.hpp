// Catmull-Clark surfaces through the vertices: Method::direct, Method::fair and Method::similar.
#pragma once

#include "fairshell/mesh/job.hpp"
#include "fairshell/patches/patch_surface.hpp"

namespace fairshell::interpolation {

/// With the cage's own connectivity (Halstead, Kass and DeRose 1993, section 3.2). Where the system
/// is singular it is the least-squares solution nearest to the cage; missed vertices are a warning.
Cage direct_control(const Job& job);

struct Interpolant {
  Cage control;
  /// The limit of `control`, over the faces of the job's cage.
  PatchSurface surface;
};

/// Runs the one of the three that the options name, removes folds if they ask for that, and fills
/// in the report. Throws ErrorCode::invalid_constraint for constraints that name nothing or
/// contradict each other.
Interpolant interpolate(const Job& job);

}  // namespace fairshell::interpolation
