// Which vertices stay irregular for ever, and so need a cap.
#pragma once

#include "fairshell/methods/catmull_clark/rules/sharpness.hpp"

namespace fairshell {

/// Whether the limit over a sector of so many quads is a bicubic spline.
constexpr bool is_regular_sector(VertexRule rule, int faces) {
  return (rule == VertexRule::smooth && faces == 4) || (rule == VertexRule::crease && faces == 2) ||
         (rule == VertexRule::corner && faces == 1);
}

/// Each sector_of() the vertex, in the order of its fan.
std::vector<std::vector<HalfedgeId>> sectors_at(const Topology& topology,
                                                const Sharpness& sharpness, VertexId v);

bool needs_cap(const Topology& topology, const Sharpness& sharpness, VertexId v);

}  // namespace fairshell
