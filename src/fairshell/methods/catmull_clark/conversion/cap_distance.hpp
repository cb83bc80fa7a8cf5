// How far a cap lies from the limit: the distance between the two as sets of points. At equal
// parameters they are up to a hundred times further apart, which would waste levels.
#pragma once

#include "fairshell/methods/catmull_clark/conversion/g2_space.hpp"
#include "fairshell/methods/catmull_clark/conversion/smooth_cap.hpp"

namespace fairshell {

enum class CapVertex {
  smooth,    ///< Of valence 3 or more, and without a sharp edge.
  uneven,    ///< Any other at which both the limit and the cap have a normal.
  singular,  ///< One of the two has none.
};

/// A cap over one sector, beside the limit that it replaces.
struct FittedSector {
  CapShape shape;
  CapVertex vertex = CapVertex::smooth;
  std::vector<Rings> limit;
  /// The limit's points that go with the cap's at the cap_samples, and their parameters if those
  /// differ.
  std::vector<SampleGrid> limit_samples;
  const SampleParameters* sample_parameters = nullptr;
  /// One of these is empty.
  std::vector<NetGrid> nets;
  std::vector<g2::Net> g2_nets;
};

/// The points of the limit that are nearest to the cap's in one quad, at the cap_samples.
SampleGrid nearest_limit_points(FittedSector& sector, int face);

/// Only distances within this range need be told apart.
struct DistanceRange {
  double least = 0;
  double most = 0;
};

/// The largest distance if it is within the range; otherwise some value beyond the same end of it.
double cap_distance(FittedSector& sector, const DistanceRange& range);

}  // namespace fairshell
