#pragma once

#include <array>

#include "fairshell/patches/bezier.hpp"

namespace fairshell {

/// How far a rectangle lies from each side of its chart, counter-clockwise from v = 0.
inline std::array<double, 4> insets(const Rect& r) {
  return {r.v0, 1 - r.u1, 1 - r.v1, r.u0};
}

}  // namespace fairshell
