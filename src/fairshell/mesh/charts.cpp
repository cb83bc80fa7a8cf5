#include "fairshell/mesh/charts.hpp"

#include <array>

namespace fairshell {

Charts::Charts(const Topology& topology) {
  starts_.resize(topology.face_count() + 1);
  int total = 0;
  for (const FaceId f : topology.faces()) {
    const int sides = topology.side_count(f);
    total += sides == 4 ? 1 : sides;
    starts_[f.index() + 1] = total;
  }
  faces_.resize(total);
  for (const FaceId f : topology.faces()) {
    for (const ChartId chart : of(f)) faces_[chart] = f;
  }
}

ChartPoint Charts::on_halfedge(const Topology& topology, HalfedgeId h, double t) const {
  const IdRange<ChartId> charts = of(topology.face(h));
  const int side = topology.side(h);
  if (charts.size() == 1) {
    const std::array<double, 4> u{t, 1, 1 - t, 0};
    const std::array<double, 4> v{0, t, 1, 1 - t};
    return {charts[0], u[side], v[side]};
  }
  if (t <= 0.5) return {charts[side], 2 * t, 0};
  return {charts[(side + 1) % charts.size()], 0, 2 * (1 - t)};
}

}  // namespace fairshell
