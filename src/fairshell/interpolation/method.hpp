// Catmull-Clark surfaces through the vertices: Method::direct, Method::fair and Method::similar.
#pragma once

#include "fairshell/mesh/job.hpp"
#include "fairshell/patches/patch_surface.hpp"

namespace fairshell::interpolation {

// Each gives its paper's control mesh, folds and all. They throw ErrorCode::invalid_constraint for
// constraints that name nothing or contradict each other.

/// With the cage's own connectivity (Halstead, Kass and DeRose 1993, section 3.2). Where the system
/// is singular it is the least-squares solution nearest to the cage; missed vertices are a warning.
Cage direct_control(const Job& job);

/// Twice subdivided, and of least membrane and thin-plate energy (the same paper, section 4).
Cage fair_control(const Job& job);

/// Once subdivided, with derivatives as parallel as can be to a reference's (Lai and Cheng 2006).
/// Open meshes get a ring of dummy faces, which are tagged as holes.
Cage similar_control(const Job& job);

struct Interpolant {
  Cage control;
  /// The limit of `control`, over the faces of the job's cage.
  PatchSurface surface;
};

/// Runs the one of the three that the options name, removes folds if they ask for that, and fills
/// in the report.
Interpolant interpolate(const Job& job);

}  // namespace fairshell::interpolation
