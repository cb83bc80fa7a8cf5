#include "fairshell/methods/g1/numbering.hpp"

#include "fairshell/support/parallel.hpp"

namespace fairshell::g1 {

Numbering::Numbering(const Space& space, const Region& region)
    : vertex_count(static_cast<int>(region.vertices.size())), maps(region.quads.size()) {
  const Topology& topology = space.topology();
  IdVector<FaceId, int> quad_numbers(topology.face_count());
  for (int i = 0; i < static_cast<int>(region.quads.size()); ++i) quad_numbers[region.quads[i]] = i;

  const auto touch = [&](HalfedgeId h) {
    if (h.valid()) touches.push_back({quad_numbers[topology.face(h)], topology.side(h)});
  };
  const auto add_group = [&](const Block& block) {
    first_in_space.push_back(block.first);
    starts.push_back(size() + block.size);
    touch_starts.push_back(static_cast<int>(touches.size()));
    return size() - block.size;
  };
  IdVector<VertexId, int> vertex_starts(topology.vertex_count(), absent);
  for (const VertexId v : region.vertices) {
    for (const HalfedgeId h : topology.fan(v)) touch(h);
    vertex_starts[v] = add_group(space.unknowns(v));
  }
  IdVector<EdgeId, int> edge_starts(topology.edge_count(), absent);
  for (const EdgeId e : region.edges) {
    touch(topology.halfedge(e));
    touch(topology.twin(topology.halfedge(e)));
    edge_starts[e] = add_group(space.unknowns(e));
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
