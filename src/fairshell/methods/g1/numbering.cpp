#include "fairshell/methods/g1/numbering.hpp"

#include "fairshell/support/parallel.hpp"

namespace fairshell::g1 {

Numbering::Numbering(const Problem& problem, const Region& region)
    : vertex_count(static_cast<int>(region.vertices.size())),
      vertex_starts(problem.cage.topology.vertex_count(), absent),
      maps(region.quads.size()) {
  const Space& space = problem.space;
  const Topology& topology = space.topology();
  IdVector<FaceId, int> quad_numbers(topology.face_count(), absent);
  for (int i = 0; i < static_cast<int>(region.quads.size()); ++i) quad_numbers[region.quads[i]] = i;

  const auto add_group = [&](const Block& block) {
    first_in_space.push_back(block.first);
    starts.push_back(size() + block.size);
    for (int i = 0; i < block.size; ++i) held.push_back(problem.held[block.first + i]);
    touch_starts.push_back(touch_starts.back());
    return size() - block.size;
  };
  // Adds a corner to the last group, if its quad is the region's.
  const auto touch = [&](HalfedgeId h) {
    if (quad_numbers[topology.face(h)] == absent) return false;
    touches.push_back({quad_numbers[topology.face(h)], topology.side(h)});
    ++touch_starts.back();
    return true;
  };
  for (const VertexId v : region.vertices) {
    const int first = vertex_starts[v] = add_group(space.unknowns(v));
    for (const HalfedgeId h : topology.fan(v)) {
      if (touch(h)) continue;
      held[first] = true;
      space.map(topology.face(h))
          .corners[topology.side(h)]
          .for_each_stencil([&](int /*handle*/, const Stencil& stencil) {
            for (const Stencil::Term& term : stencil) held[first + term.unknown] = true;
          });
    }
  }
  IdVector<EdgeId, int> edge_starts(topology.edge_count(), absent);
  for (const EdgeId e : region.edges) {
    edge_starts[e] = add_group(space.unknowns(e));
    const HalfedgeId h = topology.halfedge(e);
    if (!touch(h)) std::fill_n(held.begin() + edge_starts[e], 4, true);
    if (topology.twin(h).valid() && !touch(topology.twin(h))) std::fill_n(held.end() - 4, 4, true);
  }

  parallel_for(region.quads, [&](FaceId f) {
    QuadMap& map = maps[quad_numbers[f]] = space.map(f);
    for (const HalfedgeId h : topology.halfedges(f)) {
      const int k = topology.side(h);
      map.corners[k].vertex = vertex_starts[topology.from(h)];
      const EdgeId e = topology.edge(h);
      for (const int end : {k, (k + 1) % 4}) {
        CornerMap::Side& side = map.corners[end].sides[outgoing_axis(k)];
        const int shift = edge_starts[e] - space.unknowns(e).first;
        side = edge_starts[e] == absent
                   ? CornerMap::Side{}
                   : CornerMap::Side{side.near + shift, side.far + shift, side.sign};
      }
    }
  });
}

}  // namespace fairshell::g1
