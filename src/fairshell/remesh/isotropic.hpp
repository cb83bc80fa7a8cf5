#pragma once

#include "fairshell/remesh/reference.hpp"
#include "fairshell/support/progress.hpp"

namespace fairshell::remesh {

/// A mesh of some ten thousand well-shaped triangles with the reference's topology and features,
/// whose vertices lie on it. They are smaller where it curves. Origins are the reference's.
TriangleMesh isotropic_mesh(const Reference& reference, double tolerance,
                            const Progress& progress = {});

}  // namespace fairshell::remesh
