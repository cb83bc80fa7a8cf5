#include "fairshell/methods/catmull_clark/rules/sharpness.hpp"

#include <algorithm>

#include "fairshell/mesh/split.hpp"

namespace fairshell {
namespace {

/// Each half takes a quarter of its sharpness from the other semi-sharp edges at its vertex.
void add_chaikin_halves(const Topology& topology, Sharpness& sharpness) {
  sharpness.halves.resize(topology.edge_count());
  for (const VertexId v : topology.vertices()) {
    double sum = 0;
    int count = 0;
    for_each_spoke(topology, v, [&](const Spoke& spoke) {
      if (!is_semi_sharp(sharpness.edges[spoke.edge])) return;
      sum += sharpness.edges[spoke.edge];
      ++count;
    });
    for_each_spoke(topology, v, [&](const Spoke& spoke) {
      double own = sharpness.edges[spoke.edge];
      if (is_semi_sharp(own) && count > 1) own += ((sum - own) / (count - 1) - own) / 4;
      sharpness.halves[spoke.edge][spoke.end] = decayed(own);
    });
  }
}

}  // namespace

Sharpness sharpness_of(const Cage& cage) {
  const Topology& topology = cage.topology;
  Sharpness sharpness{cage.edge_sharpness, cage.vertex_sharpness, cage.crease_rule, {}};
  for (double& value : sharpness.vertices) value = std::clamp(value, 0.0, infinitely_sharp);
  for (const EdgeId e : topology.edges()) {
    sharpness.edges[e] = std::clamp(sharpness.edges[e], 0.0, infinitely_sharp);
    if (!topology.is_boundary(e)) continue;
    sharpness.edges[e] = infinitely_sharp;
    const HalfedgeId h = topology.halfedge(e);
    if (cage.boundary_rule == BoundaryRule::keep_corners && !topology.rotated(h).valid()) {
      sharpness.vertices[topology.from(h)] = infinitely_sharp;
    }
  }
  if (sharpness.rule == CreaseRule::chaikin) add_chaikin_halves(topology, sharpness);
  return sharpness;
}

Sharpness refined_sharpness(const Topology& coarse, const Sharpness& sharpness,
                            const Topology& fine) {
  Sharpness result;
  result.rule = sharpness.rule;
  result.edges.assign(fine.edge_count(), 0.0);
  result.vertices.assign(fine.vertex_count(), 0.0);
  for (const VertexId v : coarse.vertices()) result.vertices[v] = decayed(sharpness.vertices[v]);
  for (const EdgeId e : coarse.edges()) {
    const HalfedgeId h = coarse.halfedge(e);
    result.edges[fine.edge(first_half(h))] = sharpness.half(e, 0);
    result.edges[fine.edge(second_half(coarse, h))] = sharpness.half(e, 1);
  }
  if (result.rule == CreaseRule::chaikin) add_chaikin_halves(fine, result);
  return result;
}

VertexRule final_rule(const Topology& topology, const Sharpness& sharpness, VertexId v) {
  int sharp_edges = 0;
  for_each_spoke(topology, v, [&](const Spoke& spoke) {
    if (is_infinite(sharpness.edges[spoke.edge])) ++sharp_edges;
  });
  return vertex_rule(is_infinite(sharpness.vertices[v]), sharp_edges);
}

bool is_settled(const Topology& topology, const Sharpness& sharpness, VertexId v) {
  for (const HalfedgeId h : topology.fan(v)) {
    if (is_semi_sharp(sharpness.edges[topology.edge(h)])) return false;
  }
  return !is_semi_sharp(sharpness.vertices[v]);
}

std::vector<HalfedgeId> sector_of(const Topology& topology, const Sharpness& sharpness,
                                  HalfedgeId h) {
  const auto is_bound = [&](HalfedgeId side) {
    return is_infinite(sharpness.edges[topology.edge(side)]);
  };
  HalfedgeId first = h;
  while (!is_bound(first)) {
    first = topology.next(topology.twin(first));
    if (first == h) break;
  }
  std::vector<HalfedgeId> sector;
  sector.reserve(8);
  HalfedgeId current = first;
  do {
    sector.push_back(current);
    current = topology.rotated(current);
  } while (current.valid() && current != first && !is_bound(current));
  return sector;
}

}  // namespace fairshell
