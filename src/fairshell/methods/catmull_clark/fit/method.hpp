// A Catmull-Clark surface on a cage of its own, within a tolerance of a dense mesh.
#pragma once

#include "fairshell/methods/method.hpp"

namespace fairshell::fit {

/// As a fraction of the diagonal of the mesh's bounding box.
inline constexpr double default_tolerance = 1e-3;

extern const MethodDescription method;

}  // namespace fairshell::fit
