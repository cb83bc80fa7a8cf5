#include "fairshell/methods/catmull_clark/rules/sectors.hpp"

namespace fairshell {

std::vector<std::vector<HalfedgeId>> sectors_at(const Topology& topology,
                                                const Sharpness& sharpness, VertexId v) {
  std::vector<std::vector<HalfedgeId>> sectors;
  HalfedgeId h = topology.halfedge(v);
  do {
    sectors.push_back(sector_of(topology, sharpness, h));
    h = topology.rotated(sectors.back().back());
  } while (h.valid() && h != sectors[0][0]);
  return sectors;
}

bool needs_cap(const Topology& topology, const Sharpness& sharpness, VertexId v) {
  const VertexRule rule = final_rule(topology, sharpness, v);
  if (rule == VertexRule::smooth) return !is_regular_sector(rule, topology.face_count(v));
  const auto sectors = sectors_at(topology, sharpness, v);
  return std::any_of(sectors.begin(), sectors.end(), [&](const std::vector<HalfedgeId>& sector) {
    return !is_regular_sector(rule, static_cast<int>(sector.size()));
  });
}

}  // namespace fairshell
