// Caps at a sharp corner. The limit has no tangent plane there, so one is chosen for each sector,
// as the G1 method chooses it.
#pragma once

#include "fairshell/methods/catmull_clark/conversion/cap_distance.hpp"

namespace fairshell {

/// Sets the angle and tip of all the open sectors round a corner, which are in the order of its
/// fan, and changes their tangents from those of the limit to ones that suit. Neighbours' stay
/// equal.
void shape_corner(std::vector<FittedSector>& sectors, std::vector<BoundingTangents>& tangents,
                  bool on_boundary);

/// The same with all tangents zero, which suits any corner.
void point_corner(std::vector<FittedSector>& sectors, std::vector<BoundingTangents>& tangents);

}  // namespace fairshell
