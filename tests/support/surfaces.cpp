#include "support/surfaces.hpp"

#include <algorithm>
#include <array>

#include "fairshell/support/numbers.hpp"

namespace fairshell::test {

double volume(const PatchSurface& surface) {
  // Six-point Gauss-Legendre, as distances from the middle of [-1, 1].
  constexpr std::array<double, 3> nodes{0.2386191860831969, 0.6612093864662645, 0.9324695142031521};
  constexpr std::array<double, 3> weights{0.467913934572691, 0.3607615730481386,
                                          0.1713244923791704};
  const auto node = [&](int i) { return (1 + (i < 3 ? -1 : 1) * nodes[i % 3]) / 2; };
  double sum = 0;
  for (const std::vector<Piece>& chart : surface.pieces) {
    for (const Piece& piece : chart) {
      for (int i = 0; i < 36; ++i) {
        const Frame frame = piece.patch.frame(node(i % 6), node(i / 6));
        sum += weights[i % 3] * weights[i / 6 % 3] * frame.position.dot(frame.area_vector());
      }
    }
  }
  return sum / 12;
}

Seams seams(const PatchSurface& surface) {
  const Topology& topology = surface.topology;
  const auto is_singular = [&](VertexId v) {
    return std::binary_search(surface.singular_vertices.begin(), surface.singular_vertices.end(),
                              v);
  };
  constexpr int steps = 14;
  Seams worst;
  for (const EdgeId e : topology.edges()) {
    const HalfedgeId h = topology.halfedge(e);
    const HalfedgeId twin = topology.twin(h);
    if (!twin.valid() || surface.is_hole(topology.face(h)) ||
        surface.is_hole(topology.face(twin))) {
      continue;
    }
    for (int step = 0; step <= steps; ++step) {
      const double t = 1.0 * step / steps;
      const Frame left = surface.frame(surface.charts.on_halfedge(topology, h, t));
      const Frame right = surface.frame(surface.charts.on_halfedge(topology, twin, 1 - t));
      worst.gap = std::max(worst.gap, (left.position - right.position).norm());
      if (surface.joins[e] == Join::sharp || (step == 0 && is_singular(topology.from(h))) ||
          (step == steps && is_singular(topology.to(h)))) {
        continue;
      }
      worst.normal_jump = std::max(worst.normal_jump, angle_between(left.normal(), right.normal()));
    }
  }
  return worst;
}

int folded_charts(const PatchSurface& surface, int samples) {
  // Stays off the chart's very corners, where a singular vertex has no normal.
  const auto parameter = [&](int i) { return std::clamp(i / (samples - 1.0), 1e-6, 1 - 1e-6); };
  int count = 0;
  std::vector<Vector> normals(samples * samples);
  for (const ChartId chart : surface.charts.ids()) {
    if (surface.pieces[chart].empty()) continue;
    bool folded = false;
    for (int k = 0; k < samples * samples && !folded; ++k) {
      normals[k] = surface.frame({chart, parameter(k % samples), parameter(k / samples)}).normal();
      folded = (k % samples > 0 && normals[k].dot(normals[k - 1]) < 0) ||
               (k >= samples && normals[k].dot(normals[k - samples]) < 0);
    }
    count += folded ? 1 : 0;
  }
  return count;
}

Frame frame_at(const PatchSurface& surface, VertexId v) {
  return surface.frame(
      surface.charts.on_halfedge(surface.topology, surface.topology.halfedge(v), 0));
}

double distance(const PatchSurface& a, const PatchSurface& b,
                const std::function<Point(const Point&)>& map) {
  double worst = 0;
  for (const ChartId chart : a.charts.ids()) {
    if (a.pieces[chart].empty()) continue;
    for (int i = 0; i <= 5; ++i) {
      for (int j = 0; j <= 5; ++j) {
        const ChartPoint at{chart, i / 5.0, j / 5.0};
        const Point point = a.frame(at).position;
        worst = std::max(worst, ((map ? map(point) : point) - b.frame(at).position).norm());
      }
    }
  }
  return worst;
}

}  // namespace fairshell::test
