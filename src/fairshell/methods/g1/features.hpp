// Sharp edges and corners: what the paper leaves to editing control points by hand (its figure 14).
#pragma once

#include <vector>

#include "fairshell/mesh/cage.hpp"
#include "fairshell/methods/g1/star.hpp"

namespace fairshell::g1 {

/// This construction has no degrees of sharpness: a tag of at least this counts as sharp.
inline constexpr double least_sharpness = 1;

IdVector<EdgeId, bool> sharp_edges(const Cage& cage);

/// Tags the boundary vertices that the boundary rule keeps as corners: those of one face, and those
/// where the outline turns inward by about a right angle or more.
Cage with_boundary_corners(Cage cage);

/// Sets the angles and the tip of a vertex's star_shape() from the cage. Where a crease or boundary
/// merely passes through, it does so smoothly. At a corner each sector keeps the angle that it has.
void fit_to_cage(const Cage& cage, VertexId v, StarShape& shape);

/// The faces with a corner that would have to open to nearly 180 degrees or more, as at an inner
/// vertex of valence 2. No regular patch can do that.
std::vector<FaceId> overstretched_faces(const Cage& cage);

}  // namespace fairshell::g1
