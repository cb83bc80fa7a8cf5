#pragma once

#include "fairshell/untangle/guide.hpp"
#include "fairshell/untangle/untangle.hpp"

namespace fairshell {

/// A fold can open into a smooth loop, through which the surface crosses itself.
enum class Loops { refuse, accept };

struct Remedy {
  /// How many rings of vertices are set free, beyond those of the folded faces.
  int rings;
  Facing facing;
  Loops loops;
};

/// Minimises the bending energy of a change, plus a penalty on each chart that grows for as long as
/// that chart folds. If that leaves fewer folded charts, it bends the tangle's faces, commits the
/// change and returns true. It touches no other face.
bool loosen(const Tangle& tangle, const Slack& slack, const Cage& cage, const Remedy& remedy,
            PatchSurface& surface);

}  // namespace fairshell
