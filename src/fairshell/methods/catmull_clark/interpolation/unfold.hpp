// Removing folds by moving control points, within the freedom that the requirements leave.
#pragma once

#include "fairshell/methods/catmull_clark/interpolation/minimise.hpp"

namespace fairshell::interpolation {

/// Bends the surface round these faces of the base, as far as they fold. The result
/// is judged on a LinearSurface, so the caller must convert and check again. `mesh` is the job's
/// cage.
void unfold(Solution& solution, const Cage& mesh, const std::vector<FaceId>& folded,
            const std::vector<VertexId>& singular_vertices, const Progress& progress);

}  // namespace fairshell::interpolation
