#include "fairshell/untangle/knots.hpp"

#include <algorithm>

#include "fairshell/mesh/reach.hpp"
#include "fairshell/support/sorted.hpp"

namespace fairshell {
namespace {

constexpr std::size_t most_faces_in_a_knot = 120;
constexpr std::size_t most_knots = 32;

bool share_a_face(const Knot& a, const Knot& b) {
  return std::any_of(a.faces.begin(), a.faces.end(),
                     [&](FaceId f) { return sorted_contains(b.faces, f); });
}

/// Merges a knot with those it touches, or adds it. False if that would break a bound.
bool admit(const Topology& topology, Knot knot, std::vector<Knot>& knots) {
  const auto touched = std::stable_partition(
      knots.begin(), knots.end(), [&](const Knot& other) { return !share_a_face(knot, other); });
  if (touched == knots.end() && knots.size() == most_knots) return false;
  if (touched != knots.end()) {
    for (auto other = touched; other != knots.end(); ++other) {
      knot.vertices.insert(knot.vertices.end(), other->vertices.begin(), other->vertices.end());
    }
    sort_unique(knot.vertices);
    knot.faces = faces_round(topology, knot.vertices);
    if (knot.faces.size() > most_faces_in_a_knot) return false;
  }
  knots.erase(touched, knots.end());
  knots.push_back(std::move(knot));
  return true;
}

}  // namespace

std::vector<Knot> take_knots(const Topology& topology, int rings, std::vector<FaceId>& pending) {
  // Looking only so far ahead keeps a call's time from growing with the list.
  const std::size_t count = std::min(pending.size(), most_knots * most_faces_in_a_knot);
  std::vector<Knot> knots;
  std::vector<FaceId> left;
  for (std::size_t i = 0; i < pending.size(); ++i) {
    if (i < count) {
      const std::vector<VertexId> free =
          widened(topology, vertices_of(topology, {pending[i]}), rings);
      if (admit(topology, {free, faces_round(topology, free)}, knots)) continue;
    }
    left.push_back(pending[i]);
  }
  pending = std::move(left);
  return knots;
}

}  // namespace fairshell
