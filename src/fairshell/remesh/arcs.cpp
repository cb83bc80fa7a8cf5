#include "fairshell/remesh/arcs.hpp"

#include <algorithm>
#include <numeric>

#include "fairshell/remesh/filling.hpp"

namespace fairshell::remesh {
namespace {

Arc make_arc(const Partition& partition, Chain path) {
  Arc arc{std::move(path), {0}};
  const std::vector<double> lengths = partition.lengths_in_quads(arc.path);
  std::partial_sum(lengths.begin(), lengths.end(), std::back_inserter(arc.places));
  arc.wanted = arc.places.back();
  for (double& place : arc.places) place /= arc.wanted;
  arc.is_closed = partition.mesh().from(arc.path.front()) == partition.mesh().to(arc.path.back());
  return arc;
}

/// A patch may need more quads inside than its sides would give it.
void allow_for_insides(const std::vector<Patch>& patches, ArcGraph& graph) {
  constexpr double most_factor = 2;
  IdVector<ArcId, double> factors(graph.arcs.size(), 1.0);
  for (std::size_t p = 0; p < patches.size(); ++p) {
    std::vector<double> sides;
    for (const std::vector<ArcUse>& side : graph.outlines[p]) {
      double length = 0;
      for (const ArcUse& use : side) length += graph.arcs[use.arc].wanted;
      sides.push_back(std::max(2.0, length));
    }
    const double factor = std::min(most_factor, std::sqrt(patches[p].quads / quads_within(sides)));
    for (const std::vector<ArcUse>& side : graph.outlines[p]) {
      for (const ArcUse& use : side) factors[use.arc] = std::max(factors[use.arc], factor);
    }
  }
  for (const ArcId a : factors.ids()) graph.arcs[a].wanted *= factors[a];
}

}  // namespace

ArcGraph arc_graph(const Partition& partition, const std::vector<Patch>& patches) {
  const TriangleMesh& mesh = partition.mesh();
  ArcGraph graph;
  // By the half-edge with which the patch on an arc's right starts along it.
  IdVector<HalfedgeId, ArcId> made(mesh.halfedges.size());
  for (const Patch& patch : patches) {
    Outline& outline = graph.outlines.emplace_back();
    for (const Chain& side : partition.sides(patch.loops[0])) {
      std::vector<ArcUse>& uses = outline.emplace_back();
      for (auto first = side.begin(); first != side.end();) {
        const auto last = std::find_if(
            first + 1, side.end(), [&](HalfedgeId h) { return partition.is_node(mesh.from(h)); });
        if (made[*first].valid()) {
          uses.push_back({made[*first], true});
        } else {
          uses.push_back({graph.arcs.add(make_arc(partition, Chain(first, last)))});
          if (const HalfedgeId back = mesh.twin(*(last - 1)); back.valid())
            made[back] = uses.back().arc;
        }
        first = last;
      }
    }
  }
  allow_for_insides(patches, graph);
  return graph;
}

}  // namespace fairshell::remesh
