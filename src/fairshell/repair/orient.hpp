#pragma once

#include "fairshell/repair/repair_state.hpp"

namespace fairshell {

/// Sews the soup into manifold sheets, and flips faces so that a closed sheet faces outward and an
/// open one as most of its faces did. Of a closed sheet that is flat, only the front is kept.
/// Returns the twin of each side. Throws ErrorCode::invalid_mesh for a one-sided surface.
IdVector<HalfedgeId, HalfedgeId> sew_and_orient(RepairState& state);

}  // namespace fairshell
