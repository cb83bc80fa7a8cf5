// Semi-sharp creases whose rounding is too small to matter become sharp edges.
#pragma once

#include <optional>

#include "fairshell/methods/catmull_clark/rules/exact_limit.hpp"

namespace fairshell {

struct SharpenedCage {
  Cage cage;
  int edge_count = 0;
  /// The largest distance from a new sharp edge to the limit as it was.
  double max_deviation = 0;
  /// How far the limit has moved near each vertex that needs a cap.
  IdVector<VertexId, double> shifts;
};

/// A crease runs from one junction to the next, and is sharpened as a whole or not at all. Enough
/// of the tolerance is left for the caps along it. Nothing if no crease qualifies.
std::optional<SharpenedCage> sharpen_creases(const ExactLimit& limit, double tolerance);

}  // namespace fairshell
