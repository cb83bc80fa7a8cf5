// The rectangle over which each quad's energy is measured.
#pragma once

#include <vector>

#include "fairshell/mesh/cage.hpp"
#include "fairshell/patches/energy.hpp"

namespace fairshell::g1 {

/// Like centripetal knots on a curve, the rectangle's sides are the square roots of the quad's,
/// which overshoots less than the lengths would.
///
/// Over a long rectangle the energy would rather shrink a ring of quads than bend it, and a tube
/// narrows to a waist. So where a whole strip of quads is narrow and curved, it counts as wider.
///
/// A quad that is narrow for its strip, as on a bevel or a rim, is stiff across. The energy would
/// ease that bend between the vertices, and the bevel sag. So it is made as much stiffer
/// along its length.
class LengthScale {
 public:
  /// Every face is a quad.
  explicit LengthScale(const Cage& cage);

  /// From those for a square of average size. The cage may have moved; its strips count as before.
  EnergyWeights weights(const Cage& cage, FaceId f, const EnergyWeights& unit) const;

 private:
  /// Means over the quads that follow one another in one direction, up to any sharp edge.
  struct Strip {
    double length = 0;
    /// The angle by which that direction turns from one quad to the next. Each turn
    /// counts by its size, so that flat stretches between bends do not hide them.
    double turn = 0;
  };

  /// At 2 f for the strip along the u of face f, and at 2 f + 1 for v.
  std::vector<Strip> strips_;
  double mean_length_ = 0;
};

}  // namespace fairshell::g1
