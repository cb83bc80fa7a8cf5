#pragma once

#include "fairshell/untangle/guide.hpp"
#include "fairshell/untangle/untangle.hpp"

namespace fairshell {

/// Minimises the bending energy of a change, plus a penalty on each chart that grows for as long as
/// that chart folds. If that leaves fewer folded charts, it bends the knot's faces, commits the
/// change and returns true. It touches no other face.
bool loosen(const Knot& knot, const Slack& slack, const Cage& cage, Facing facing,
            PatchSurface& surface);

}  // namespace fairshell
