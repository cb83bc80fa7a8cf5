// The distance from a point to a patch, by Gauss-Newton steps.
#pragma once

#include <functional>

#include "fairshell/patches/bezier.hpp"

namespace fairshell {

/// A surface over the unit square.
using FrameFunction = std::function<Frame(double u, double v)>;

struct NearestPoint {
  double u = 0;
  double v = 0;
  double distance = 0;
};

/// Walks downhill from (u, v), and stops early once within `near_enough`. The result is always the
/// distance to a point of the surface, so a search that stalls errs on the safe side.
NearestPoint nearest_point(const FrameFunction& surface, const Point& target, double u, double v,
                           double near_enough);

}  // namespace fairshell
