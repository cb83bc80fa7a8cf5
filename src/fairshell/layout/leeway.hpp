#pragma once

namespace fairshell {

/// What must stay exactly in place when knots are removed from a curved face.
enum class Pinned { corners, vertices, everything };

/// How far the faces of Layout::cad may leave the patches. By default, no more than rounding.
struct Leeway {
  double tolerance = 0;
  /// The part of the tolerance that the method has used up on curved patches.
  double used = 0;
  Pinned pinned = Pinned::everything;

  double for_splines() const {
    return pinned == Pinned::everything || used > tolerance ? 0 : tolerance - used;
  }
};

}  // namespace fairshell
