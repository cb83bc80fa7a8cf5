// What the angles between a mesh's faces say about the surface that was meant.
#pragma once

#include <optional>
#include <vector>

#include "fairshell/mesh/cage.hpp"

namespace fairshell::g1 {

/// Between neighbouring faces or edges. It is a radian and not 60 degrees, so that rounding does
/// not decide differently for the sides of a hexagon.
inline constexpr double largest_fine_turn = 1;

/// Whether the mesh is fine enough at this face to show its curvature. Where it is not, the points
/// leave the shape open, and the roundest surface through them is seldom the one that was meant.
bool shows_curvature(const Cage& cage, FaceId f);

/// Whether the vertex is the tip of a cone: it has no sharp edge, and the faces round it turn
/// gently from one to the next. It must be tagged as a corner, or else those faces must lean apart
/// by more than the crease angle, in degrees. Without such an angle they must end at sharp edges.
bool is_cone_tip(const Cage& cage, VertexId v, std::optional<double> crease_angle);

}  // namespace fairshell::g1
