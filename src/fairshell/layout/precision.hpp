#pragma once

#include <algorithm>
#include <limits>

#include "fairshell/support/numbers.hpp"

namespace fairshell {

/// How well the points within a box are known, and how well a B-rep of them must fit together.
struct Precision {
  /// Open CASCADE's least tolerance.
  static constexpr double finest_tolerance = 1e-7;
  /// Far from the origin, evaluating an edge and its two faces may differ by this many roundings.
  static constexpr double evaluation_noise = 64;

  explicit Precision(const Box& box)
      : rounding(std::numeric_limits<double>::epsilon() *
                 std::max(box.min().cwiseAbs().maxCoeff(), box.max().cwiseAbs().maxCoeff())),
        tolerance(std::max(finest_tolerance, evaluation_noise * rounding)) {}

  /// The last place of the largest coordinate.
  double rounding;
  double tolerance;
};

}  // namespace fairshell
