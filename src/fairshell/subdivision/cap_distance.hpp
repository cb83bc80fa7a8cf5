// How far a cap lies from the limit: the distance between the two as sets of points. At equal
// parameters they are up to a hundred times further apart, which would waste levels.
#pragma once

#include "fairshell/subdivision/cap_fit.hpp"

namespace fairshell {

/// A cap over one sector, beside the limit that it replaces.
struct FittedSector {
  CapShape shape;
  /// Whether the limit has a tangent plane there, and soon comes near to it.
  bool is_gentle = false;
  std::vector<Rings> limit;
  std::vector<SampleGrid> limit_samples;
  std::vector<NetGrid> nets;
};

/// Only distances within this range need be told apart.
struct DistanceRange {
  double least = 0;
  double most = 0;
};

/// The largest distance if it is within the range; otherwise some value beyond the same end of it.
double cap_distance(FittedSector& sector, const DistanceRange& range);

}  // namespace fairshell
