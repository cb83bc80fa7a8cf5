#include "fairshell/untangle/tangles.hpp"

#include <algorithm>

#include "fairshell/mesh/reach.hpp"
#include "fairshell/support/sorted.hpp"

namespace fairshell {
namespace {

/// In a larger tangle, the folds that are easy wait for those that are hard.
constexpr std::size_t most_faces_in_a_tangle = 48;

bool share_a_face(const Tangle& a, const Tangle& b) {
  return std::any_of(a.faces.begin(), a.faces.end(),
                     [&](FaceId f) { return sorted_contains(b.faces, f); });
}

/// Merges a tangle with those it touches, or adds it. False if that would break a bound.
bool admit(const Topology& topology, Tangle tangle, std::size_t most_tangles,
           std::vector<Tangle>& tangles) {
  const auto touched =
      std::stable_partition(tangles.begin(), tangles.end(),
                            [&](const Tangle& other) { return !share_a_face(tangle, other); });
  if (touched == tangles.end() && tangles.size() == most_tangles) return false;
  if (touched != tangles.end()) {
    for (auto other = touched; other != tangles.end(); ++other) {
      tangle.vertices.insert(tangle.vertices.end(), other->vertices.begin(), other->vertices.end());
    }
    sort_unique(tangle.vertices);
    tangle.faces = faces_round(topology, tangle.vertices);
    if (tangle.faces.size() > most_faces_in_a_tangle) return false;
  }
  tangles.erase(touched, tangles.end());
  tangles.push_back(std::move(tangle));
  return true;
}

}  // namespace

std::vector<Tangle> take_tangles(const Topology& topology, int rings, int most,
                                 std::vector<FaceId>& pending) {
  // Faces further down the list would rarely find room.
  const std::size_t count = std::min(pending.size(), most * most_faces_in_a_tangle);
  std::vector<Tangle> tangles;
  std::vector<FaceId> left;
  for (std::size_t i = 0; i < pending.size(); ++i) {
    if (i < count) {
      const std::vector<VertexId> free =
          widened(topology, vertices_of(topology, {pending[i]}), rings);
      if (admit(topology, {free, faces_round(topology, free)}, most, tangles)) continue;
    }
    left.push_back(pending[i]);
  }
  pending = std::move(left);
  return tangles;
}

}  // namespace fairshell
