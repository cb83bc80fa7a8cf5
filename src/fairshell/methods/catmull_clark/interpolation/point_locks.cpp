#include "fairshell/methods/catmull_clark/interpolation/point_locks.hpp"

#include <array>
#include <map>

#include "fairshell/mesh/reach.hpp"

namespace fairshell::interpolation {
namespace {

/// Planes that differ by less than this, in radians, count as one.
constexpr double least_plane_angle = 1e-3;

}  // namespace

PointLocks::PointLocks(const ControlNet& net, const Requirements& requirements)
    : kinds_(net.cage.points.size(), free), outside_(net.cage.points.size(), false) {
  keep_in_planes(net, requirements);
  for (const VertexId v : requirements.vertices) kinds_[v] = held;

  const Topology& topology = net.cage.topology;
  std::vector<FaceId> still;
  for (const FaceId f : net.real_faces) {
    if (!requirements.movable[net.base_faces[f]]) still.push_back(f);
  }
  for (const VertexId v : widened(topology, vertices_of(topology, still), 1)) {
    kinds_[v] = held;
    outside_[v] = true;
  }
}

void PointLocks::keep_in_planes(const ControlNet& net, const Requirements& requirements) {
  std::map<std::pair<int, std::array<double, 3>>, int> known;
  const auto lock = [&](VertexId v, const Vector& normal) {
    const Vector lost = allowed(v, normal);
    if (lost.norm() < least_plane_angle) return;
    const auto [place, is_new] = known.try_emplace(
        {kinds_[v], {normal.x(), normal.y(), normal.z()}}, static_cast<int>(projections_.size()));
    if (is_new) {
      Eigen::Matrix3d rest = projections_[kinds_[v]];
      for (int k = 0; k < 9; ++k) rest(k) -= lost[k % 3] * lost[k / 3] / lost.squaredNorm();
      projections_.push_back(rest);
    }
    // The trace of a projection counts the directions that it leaves.
    kinds_[v] = projections_[place->second].trace() < 0.5 ? held : place->second;
  };

  const Topology& topology = net.cage.topology;
  for (const FaceId f : topology.faces()) {
    const Vector& normal = requirements.flats[net.base_faces[f]];
    if (normal.isZero()) continue;
    for (const VertexId v : topology.vertices(f)) lock(v, normal);
  }
  for (const PlanarCurve& curve : requirements.planar_curves) {
    for (const Vector& normal : curve.normals) {
      for (const HalfedgeId h : curve.sides) {
        for (const VertexId v : {topology.from(h), topology.to(h)}) lock(v, normal);
      }
    }
  }
}

}  // namespace fairshell::interpolation
