// Creases and boundaries as curves: chains of sharp edges from one corner to the next.
#pragma once

#include <functional>
#include <vector>

#include "fairshell/mesh/cage.hpp"

namespace fairshell {

struct FeatureCurve {
  /// Edge i joins vertex i to the next. An open curve has one more vertex than edges, and may end
  /// at the corner where it began.
  std::vector<VertexId> vertices;
  std::vector<EdgeId> edges;

  bool is_closed() const { return vertices.size() == edges.size(); }
};

/// Every boundary edge, and every edge of at least this sharpness, lies on one of the curves. They
/// end at vertices that are as sharp, or that have any other number of such edges than two.
std::vector<FeatureCurve> feature_curves(const Cage& cage, double least_sharpness);

/// Orthogonal unit vectors along which the points do not spread, to the digits that exporters
/// write: the normal of their plane, two for points on a line, or none.
std::vector<Vector> flat_directions(const std::vector<Point>& points);

std::vector<Point> points_of(const Cage& cage, const FeatureCurve& curve);

/// How far points may lie from a plane or a line, over their extent, and still count as on it.
/// Exporters write six decimals.
inline constexpr double flatness = 1e-5;

}  // namespace fairshell
