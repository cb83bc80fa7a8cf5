#include "fairshell/methods/catmull_clark/interpolation/planar_curves.hpp"

#include "fairshell/mesh/feature_curves.hpp"

namespace fairshell::interpolation {
namespace {

Cage with_boundary_corners_tagged(Cage cage) {
  if (cage.boundary_rule != BoundaryRule::keep_corners) return cage;
  for (const VertexId v : cage.topology.vertices()) {
    if (cage.topology.face_count(v) == 1) cage.vertex_sharpness[v] = infinitely_sharp;
  }
  return cage;
}

bool crease_fades_at(const Cage& cage, VertexId v) {
  if (cage.topology.is_boundary(v) || is_infinite(cage.vertex_sharpness[v])) return false;
  int creases = 0;
  for (const HalfedgeId h : cage.topology.fan(v)) {
    if (is_infinite(cage.edge_sharpness[cage.topology.edge(h)])) ++creases;
  }
  return creases == 1;
}

}  // namespace

std::vector<PlanarCurve> planar_curves(const Cage& cage, const ControlNet& net) {
  const Topology& topology = cage.topology;
  std::vector<PlanarCurve> curves;
  for (const FeatureCurve& feature :
       feature_curves(with_boundary_corners_tagged(cage), infinitely_sharp)) {
    PlanarCurve curve{flat_directions(points_of(cage, feature)), {}, {}};
    if (curve.normals.empty()) continue;
    for (const EdgeId e : feature.edges) {
      const HalfedgeId h = topology.halfedge(e);
      if (crease_fades_at(cage, topology.from(h)) || crease_fades_at(cage, topology.to(h)))
        continue;
      const std::vector<HalfedgeId> sides = net.sides_along(h);
      curve.sides.insert(curve.sides.end(), sides.begin(), sides.end());
    }
    if (!feature.is_closed()) curve.ends = {feature.vertices.front(), feature.vertices.back()};
    if (!curve.sides.empty()) curves.push_back(std::move(curve));
  }
  return curves;
}

}  // namespace fairshell::interpolation
