#include "fairshell/methods/g1/resolution.hpp"

#include <algorithm>

#include "fairshell/methods/g1/features.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell::g1 {
namespace {

/// A face is coarse too if the curvature next to it, carried on across it, would turn by more than
/// this. Such is a flat side between bevels, which was not meant to bulge.
constexpr double largest_implied_turn = 2;
/// On a smooth surface, the faces round a vertex of valence 6 or less lean apart by at most twice
/// as much as neighbouring faces turn.
constexpr double least_spread_of_a_tip = 2.5;
/// With fewer faces a tip is a pyramid's.
constexpr int least_faces_at_a_tip = 5;

bool is_smooth(const Cage& cage, HalfedgeId h) {
  return cage.topology.twin(h).valid() &&
         cage.edge_sharpness[cage.topology.edge(h)] < least_sharpness;
}

/// Between the faces on the two sides.
double turn_at(const Cage& cage, HalfedgeId h) {
  return angle_between(cage.area_vector(cage.topology.face(h)),
                       cage.area_vector(cage.topology.face(cage.topology.twin(h))));
}

double extent_along(const Cage& cage, FaceId f, const Vector& direction) {
  double twice = 0;
  for (const HalfedgeId h : cage.topology.halfedges(f))
    twice += std::abs(cage.along(h).dot(direction));
  return twice / 2;
}

/// In its face, at right angles to it.
Vector across_edge(const Cage& cage, HalfedgeId h) {
  return cage.area_vector(cage.topology.face(h)).cross(cage.along(h)).normalized();
}

double curvature_across(const Cage& cage, HalfedgeId h) {
  const auto width = [&](HalfedgeId side) {
    return extent_along(cage, cage.topology.face(side), across_edge(cage, side));
  };
  return 2 * turn_at(cage, h) / (width(h) + width(cage.topology.twin(h)));
}

}  // namespace

bool shows_curvature(const Cage& cage, FaceId f) {
  const Topology& topology = cage.topology;
  for (const HalfedgeId h : topology.halfedges(f)) {
    if (!is_smooth(cage, h)) continue;
    if (turn_at(cage, h) > largest_fine_turn) return false;
    const Vector outward = across_edge(cage, topology.twin(h));
    const double width = extent_along(cage, f, across_edge(cage, h));
    for (const HalfedgeId beyond : topology.halfedges(topology.face(topology.twin(h)))) {
      if (!is_smooth(cage, beyond)) continue;
      // Euler's formula gives the share of that curvature which lies across h.
      const double share = std::pow(across_edge(cage, beyond).dot(outward), 2);
      if (share * curvature_across(cage, beyond) * width > largest_implied_turn) return false;
    }
  }
  return true;
}

bool is_cone_tip(const Cage& cage, VertexId v, std::optional<double> crease_angle) {
  const Topology& topology = cage.topology;
  if (topology.face_count(v) < least_faces_at_a_tip) return false;
  Vector axis = Vector::Zero();
  double turn_round = 0;
  double turn_beyond = 0;
  bool ends_at_sharp_edges = true;
  for (const HalfedgeId h : topology.fan(v)) {
    if (!is_smooth(cage, h)) return false;
    axis += cage.along(topology.previous(h)).normalized().cross(cage.along(h).normalized());
    turn_round = std::max(turn_round, turn_at(cage, h));
    for (HalfedgeId far = topology.next(h); topology.to(far) != v; far = topology.next(far)) {
      if (!is_smooth(cage, far)) continue;
      turn_beyond = std::max(turn_beyond, turn_at(cage, far));
      ends_at_sharp_edges = false;
    }
  }
  if (turn_round > largest_fine_turn) return false;
  if (cage.vertex_sharpness[v] >= least_sharpness) return true;
  if (!crease_angle && !ends_at_sharp_edges) return false;

  // The least slope of an edge, which is negative on a saddle.
  double least = pi;
  double most = -pi;
  for (const HalfedgeId h : topology.fan(v)) {
    const double slope = angle_between(axis, cage.along(h)) - pi / 2;
    least = std::min(least, slope);
    most = std::max(most, slope);
  }
  const double spread = 2 * std::max(least, -most);
  const double limit = crease_angle ? radians(*crease_angle) : largest_fine_turn;
  return spread > 2 * limit ||
         spread > std::max(limit, least_spread_of_a_tip * std::max(turn_round, turn_beyond));
}

}  // namespace fairshell::g1
