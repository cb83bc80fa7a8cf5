#pragma once

#include "fairshell/support/assert.hpp"

namespace fairshell {

/// Rewrites a Bézier curve in a degree that is no lower, in place. `poles` is anything indexed that
/// has room for `to` + 1 points or numbers.
template <class Poles>
void elevate_degree(Poles&& poles, int from, int to) {
  FAIRSHELL_ASSERT(0 <= from && from <= to);
  for (int degree = from + 1; degree <= to; ++degree) {
    poles[degree] = poles[degree - 1];
    for (int i = degree - 1; i > 0; --i) poles[i] += (poles[i - 1] - poles[i]) * i / degree;
  }
}

}  // namespace fairshell
