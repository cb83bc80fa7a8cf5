#pragma once

#include "fairshell/types.hpp"

namespace fairshell::g1 {

/// Turns a vector that is at right angles to the unit vector `from` by the least rotation that
/// takes `from` to the unit vector `to`. Curvatures at different points are compared so, since
/// merely projecting one would shrink it. Opposite directions have no least rotation, and give 0.
inline Vector transported(const Vector& x, const Vector& from, const Vector& to) {
  const Vector bisector = (from + to).normalized();
  return bisector.isZero(0) ? bisector : Vector(x - 2 * x.dot(bisector) * bisector);
}

}  // namespace fairshell::g1
