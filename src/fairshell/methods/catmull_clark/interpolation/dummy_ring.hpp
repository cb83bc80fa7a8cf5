// Open meshes as Lai and Cheng treat them (section 3): a ring of dummy faces makes the boundary an
// inner curve, so that the surface is not forced to run out straight.
#pragma once

#include "fairshell/methods/catmull_clark/interpolation/control_net.hpp"

namespace fairshell::interpolation {

/// Rings every boundary loop of a subdivided net, except those with a crease, a tagged corner or a
/// rounded corner on them, which only the boundary rules can express. Each dummy vertex mirrors an
/// inner one, so a regular boundary keeps its limit. The new faces are holes.
void add_dummy_ring(ControlNet& net);

}  // namespace fairshell::interpolation
