// Fair design in three dimensions (Weimer and Warren 1998, section 5.3).
#pragma once

#include "fairshell/methods/method.hpp"

namespace fairshell {

/// A fair surface through the vertices of a rectangular grid: each component of the mesh, or the
/// region that the options name. Throws ErrorCode::invalid_mesh, naming a vertex, if that is no
/// grid, and ErrorCode::invalid_constraint for normals, creases and other constraints.
PatchSurface thin_plate_surface(const Job& job);

extern const MethodDescription thin_plate_method;

}  // namespace fairshell
