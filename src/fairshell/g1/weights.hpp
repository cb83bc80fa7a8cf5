// How much each quad's energy counts.
#pragma once

#include "fairshell/mesh/cage.hpp"

namespace fairshell::g1 {

/// Gives each quad a rectangle over which its energy is measured. Like centripetal knots on a
/// curve, its sides are the square roots of the quad's, which overshoots less than the lengths
/// would.
///
/// A length counts relative to the mean over the strip of quads that runs along it. So long quads
/// give way to short ones in line with them, but a tube of long quads does not narrow to a waist.
class LengthScale {
 public:
  /// Every face is a quad. Strips end at sharp edges.
  explicit LengthScale(const Cage& cage);

  /// Along u (0) or v (1). The cage may have moved since; the means stay.
  double extent(const Cage& cage, FaceId f, int axis) const;

 private:
  /// At 2 f + axis.
  std::vector<double> strip_means_;
};

}  // namespace fairshell::g1
