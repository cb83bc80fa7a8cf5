// Sharp and semi-sharp edges and vertices (DeRose, Kass and Truong 1998), as OpenSubdiv has them.
#pragma once

#include <algorithm>
#include <array>

#include "fairshell/mesh/cage.hpp"

namespace fairshell {

constexpr bool is_infinite(double sharpness) {
  return sharpness >= infinitely_sharp;
}

constexpr bool is_semi_sharp(double sharpness) {
  return sharpness > 0 && !is_infinite(sharpness);
}

/// What is left after one step.
constexpr double decayed(double sharpness) {
  return is_infinite(sharpness) ? infinitely_sharp : std::max(sharpness - 1, 0.0);
}

/// The sharpness in force, in which the boundary and its kept corners are infinitely sharp.
struct Sharpness {
  IdVector<EdgeId, double> edges;
  IdVector<VertexId, double> vertices;
  CreaseRule rule = CreaseRule::uniform;
  /// Under Chaikin's rule only: what half() returns.
  IdVector<EdgeId, std::array<double, 2>> halves;

  /// The sharpness after one step of the half at the edge's start (0) or its end (1).
  double half(EdgeId e, int end) const {
    return rule == CreaseRule::uniform ? decayed(edges[e]) : halves[e][end];
  }
};

Sharpness sharpness_of(const Cage& cage);

/// The sharpness after one step, on `fine`, which is split_into_quads(coarse).
Sharpness refined_sharpness(const Topology& coarse, const Sharpness& sharpness,
                            const Topology& fine);

/// An edge as one of its vertices sees it.
struct Spoke {
  EdgeId edge;
  /// Which end of the edge that vertex is, as for Sharpness::half().
  int end;
  VertexId tip;
};

inline Spoke spoke_along(const Topology& topology, HalfedgeId h) {
  const EdgeId e = topology.edge(h);
  return {e, topology.halfedge(e) == h ? 0 : 1, topology.to(h)};
}

/// The other side of h's face at the vertex that `h` leaves.
inline Spoke spoke_before(const Topology& topology, HalfedgeId h) {
  const HalfedgeId before = topology.previous(h);
  const EdgeId e = topology.edge(before);
  return {e, topology.halfedge(e) == before ? 1 : 0, topology.from(before)};
}

template <class Visit>
void for_each_spoke(const Topology& topology, VertexId v, const Visit& visit) {
  HalfedgeId last;
  for (const HalfedgeId h : topology.fan(v)) visit(spoke_along(topology, last = h));
  if (topology.is_boundary(v)) visit(spoke_before(topology, last));
}

/// A dart ends one sharp edge, and moves as a smooth vertex does.
enum class VertexRule { smooth, dart, crease, corner };

constexpr VertexRule vertex_rule(bool sharp_vertex, int sharp_edges) {
  if (sharp_vertex || sharp_edges > 2) return VertexRule::corner;
  if (sharp_edges == 2) return VertexRule::crease;
  return sharp_edges == 1 ? VertexRule::dart : VertexRule::smooth;
}

/// The rule that holds for ever once all finite sharpness has decayed.
VertexRule final_rule(const Topology& topology, const Sharpness& sharpness, VertexId v);

/// Whether neither the vertex nor any of its edges is semi-sharp.
bool is_settled(const Topology& topology, const Sharpness& sharpness, VertexId v);

/// The half-edges that leave h's vertex between the infinitely sharp edges on either side of h's
/// face, counter-clockwise. If there is no such edge, the whole fan from `h`.
std::vector<HalfedgeId> sector_of(const Topology& topology, const Sharpness& sharpness,
                                  HalfedgeId h);

}  // namespace fairshell
