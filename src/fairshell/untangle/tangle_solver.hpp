#pragma once

#include "fairshell/untangle/untangle.hpp"

namespace fairshell {

struct Unfolding {
  bool bent = false;
  /// Evaluations of the objective, times the poles of the tangle.
  long long work = 0;
};

/// Looks for a smooth change that unfolds the tangle's charts. If that leaves fewer of them folded,
/// it bends the tangle's faces and commits the change. It touches no other face.
Unfolding unfold(const Tangle& tangle, const LocalSpace& space, const Cage& cage,
                 PatchSurface& surface);

}  // namespace fairshell
