// Instant, local values for the degrees of freedom (Bonneau and Hahmann, section 5.1).
#pragma once

#include "fairshell/methods/g1/problem.hpp"

namespace fairshell::g1 {

/// Sets the region's unknowns, but for those of held curves. With a tension of 1 they reproduce a
/// regular planar grid, and its uniform parameterisation. A vertex's values depend on its
/// neighbours along edges alone.
void set_defaults(const Problem& problem, const Region& region, std::vector<Vector>& unknowns);

/// Calls add(place, v, i, weight) for each term of the defaults of an edge's unknowns: the one in
/// that place gains `weight` times unknown i of the vertex v.
///
/// The paper completes parallelograms from one end and on one side. Blending those of both ends,
/// and on a smooth edge of both sides, makes the result independent of the numbering.
template <class Add>
void for_each_default_term(const Space& space, EdgeId e, const Add& add) {
  const Topology& topology = space.topology();
  const int first = space.unknowns(e).first;
  const double share = space.join(e) == Join::sharp ? 1 : 0.5;
  for (const HalfedgeId h : {topology.halfedge(e), topology.twin(topology.halfedge(e))}) {
    if (!h.valid()) continue;
    const QuadMap quad = space.map(topology.face(h));
    const Axis axis = outgoing_axis(topology.side(h));
    const auto [near, far, sign] = quad.corners[topology.side(h)].sides[axis];
    for (const HalfedgeId end : {h, topology.next(h)}) {
      const CornerMap& corner = quad.corners[topology.side(end)];
      for (int k = 0; k < 4; ++k) {
        // The four lie at 1, 2, 4 and 5 sixths of the way from one twist point to the other.
        const double along = (k < 2 ? k + 1 : k + 2) / 6.0;
        const double factor = share * sign * (end == h ? 1 - along : along);
        const int place = near + k * (far - near) - first;
        for (const auto [i, weight] : *corner.twist)
          add(place, topology.from(end), i, factor * weight);
        for (const auto [i, weight] : corner.spokes[axis]->tangent)
          add(place, topology.from(end), i, -factor * weight);
      }
    }
  }
}

}  // namespace fairshell::g1
