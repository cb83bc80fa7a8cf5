#include "fairshell/mesh/feature_curves.hpp"

#include <algorithm>
#include <array>

#include <Eigen/Geometry>

namespace fairshell {
namespace {

class CurveTracer {
 public:
  CurveTracer(const Cage& cage, double least_sharpness)
      : cage_(cage),
        least_sharpness_(least_sharpness),
        meetings_(cage.points.size()),
        pending_(cage.topology.edge_count(), false) {
    for (const EdgeId e : cage.topology.edges()) {
      pending_[e] = cage.topology.is_boundary(e) || cage.edge_sharpness[e] >= least_sharpness;
      if (!pending_[e]) continue;
      for (const VertexId v : ends_of(e)) meetings_[v].edges[meetings_[v].count++ % 2] = e;
    }
  }

  std::vector<FeatureCurve> trace_all() {
    std::vector<FeatureCurve> curves;
    for (const EdgeId e : cage_.topology.edges()) {
      for (const VertexId v : ends_of(e)) {
        if (pending_[e] && ends_curves(v)) curves.push_back(trace(v, e));
      }
    }
    for (const EdgeId e : cage_.topology.edges()) {
      if (pending_[e]) curves.push_back(trace(ends_of(e)[0], e));
    }
    return curves;
  }

 private:
  /// The sharp edges at a vertex: how many, and which if there are two.
  struct Meeting {
    int count = 0;
    std::array<EdgeId, 2> edges;
  };

  std::array<VertexId, 2> ends_of(EdgeId e) const {
    const HalfedgeId h = cage_.topology.halfedge(e);
    return {cage_.topology.from(h), cage_.topology.to(h)};
  }

  bool ends_curves(VertexId v) const {
    return meetings_[v].count != 2 || cage_.vertex_sharpness[v] >= least_sharpness_;
  }

  FeatureCurve trace(VertexId v, EdgeId e) {
    FeatureCurve curve;
    while (pending_[e]) {
      pending_[e] = false;
      curve.vertices.push_back(v);
      curve.edges.push_back(e);
      v = ends_of(e)[ends_of(e)[0] == v ? 1 : 0];
      if (ends_curves(v)) {
        curve.vertices.push_back(v);
      } else {
        e = meetings_[v].edges[meetings_[v].edges[0] == e ? 1 : 0];
      }
    }
    return curve;
  }

  const Cage& cage_;
  double least_sharpness_;
  IdVector<VertexId, Meeting> meetings_;
  IdVector<EdgeId, bool> pending_;
};

}  // namespace

std::vector<FeatureCurve> feature_curves(const Cage& cage, double least_sharpness) {
  return CurveTracer(cage, least_sharpness).trace_all();
}

// Gram-Schmidt on the offsets from the first point, taking the longest that is left each time.
std::vector<Vector> flat_directions(const std::vector<Point>& points) {
  std::vector<Vector> offsets;
  offsets.reserve(points.size());
  for (const Point& point : points) offsets.emplace_back(point - points.front());
  std::array<Vector, 3> spreads;
  for (Vector& spread : spreads) {
    spread = *std::max_element(offsets.begin(), offsets.end(), [](const auto& a, const auto& b) {
      return a.squaredNorm() < b.squaredNorm();
    });
    const Vector unit = spread.normalized();
    for (Vector& offset : offsets) offset -= offset.dot(unit) * unit;
  }

  const Vector along = spreads[0].normalized();
  const double negligible = flatness * spreads[0].norm();
  if (spreads[1].norm() <= negligible) {
    return {along.unitOrthogonal(), along.cross(along.unitOrthogonal())};
  }
  if (spreads[2].norm() <= negligible) return {along.cross(spreads[1]).normalized()};
  return {};
}

std::vector<Point> points_of(const Cage& cage, const FeatureCurve& curve) {
  std::vector<Point> points;
  points.reserve(curve.vertices.size());
  for (const VertexId v : curve.vertices) points.push_back(cage.points[v]);
  return points;
}

}  // namespace fairshell
