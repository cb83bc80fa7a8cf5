#pragma once

#include <algorithm>
#include <limits>

#include "fairshell/support/numbers.hpp"

namespace fairshell {

/// How well the points within a box are known, and how well a B-rep of them must fit together.
struct Precision {
  /// Open CASCADE's least tolerance.
  static constexpr double finest_tolerance = 1e-7;

  explicit Precision(const Box& box)
      : rounding(std::numeric_limits<double>::epsilon() *
                 std::max(box.min().cwiseAbs().maxCoeff(), box.max().cwiseAbs().maxCoeff())),
        tolerance(std::max(finest_tolerance, 64 * rounding)) {}

  /// The last place of the largest coordinate.
  double rounding;
  double tolerance;
};

}  // namespace fairshell
