// Corners, edges and faces without extent. A length counts as zero when it is a millionth of the
// longest side of its face or less, so small parts of a large model are safe.
#pragma once

#include "fairshell/repair/repair_state.hpp"

namespace fairshell {

/// Leaves every face with three or more vertices, all different. A face that comes back to a vertex
/// is divided there. Returns how many corners were repeats. Throws ErrorCode::invalid_mesh for a
/// face that runs round a hole.
int simplify_loops(RepairState& state);

/// Merges the ends of each such edge.
void collapse_zero_length_edges(RepairState& state);

/// Drops the faces whose vertices lie on a line, and closes the gaps by giving their neighbours the
/// vertices between. False if there were none.
bool dissolve_zero_area_faces(RepairState& state);

}  // namespace fairshell
