// Checks scattered heights, and merges those that no surface should tell apart.
#pragma once

#include <vector>

#include "fairshell/heights.hpp"
#include "fairshell/methods/thin_plate/footprint.hpp"

namespace fairshell::thin_plate {

struct DistinctSamples {
  std::vector<Point> points;
  Footprint footprint;
  double diagonal = 0;
};

/// Merges repeated points. Without smoothing, also replaces a few samples by their mean, with a
/// warning, if they are very close and far apart in height. Throws ErrorCode::invalid_mesh for
/// fewer than three samples, samples on one line and, without smoothing, two heights at one place.
DistinctSamples distinct_samples(const HeightSamples& samples, const HeightOptions& options,
                                 Report& report);

}  // namespace fairshell::thin_plate
