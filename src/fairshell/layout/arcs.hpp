// The borders of flat tiles as curves. A plane has no parameter lines to take them from.
#pragma once

#include <vector>

#include "fairshell/layout/face_layout.hpp"
#include "fairshell/layout/spline.hpp"

namespace fairshell {

/// The poles of a Bézier curve.
using Arc = std::vector<Point>;

/// In order along a half-edge of the layout, whose tile must be one whole chart.
std::vector<Arc> arcs_along(const PatchSurface& surface, const FaceLayout& layout, HalfedgeId h);

/// Whether one arc goes on in the direction in which the one before it ends.
bool meet_smoothly(const Arc& before, const Arc& after);

/// Whether the poles lie within `tolerance` of the segment from the first to the last.
bool is_straight(const std::vector<Point>& poles, double tolerance);

struct SplineCurve {
  Knots knots;
  std::vector<Point> poles;
};

/// Arcs that follow one another, as one curve. It is C1 wherever they meet smoothly.
SplineCurve joined_arcs(std::vector<Arc> arcs);

}  // namespace fairshell
