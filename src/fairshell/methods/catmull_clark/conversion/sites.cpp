#include "fairshell/methods/catmull_clark/conversion/sites.hpp"

#include <algorithm>
#include <cmath>

namespace fairshell {

std::array<double, 4> distances_from_corners(const ChartPoint& at) {
  return {std::max(at.u, at.v), std::max(1 - at.u, at.v), std::max(1 - at.u, 1 - at.v),
          std::max(at.u, 1 - at.v)};
}

Sites::Sites(const ExactLimit& limit, const IdVector<VertexId, bool>& plain)
    : limit_(limit),
      topology_(limit.cage().topology),
      vertex_sites_(topology_.vertex_count()),
      face_sites_(topology_.face_count()) {
  const Cage& cage = limit.cage();
  for (const VertexId v : topology_.vertices()) {
    if (plain[v] || !needs_cap(topology_, limit_.sharpness(), v)) continue;
    bool shows = false;
    for (const HalfedgeId h : topology_.fan(v)) shows = shows || !cage.holes[topology_.face(h)];
    if (shows) vertex_sites_[v] = all.add({v, {}, sectors_at(topology_, limit_.sharpness(), v)});
  }
  for (const FaceId f : topology_.faces()) {
    if (topology_.side_count(f) == 4 || cage.holes[f]) continue;
    std::vector<HalfedgeId> corners;
    for (const HalfedgeId h : topology_.halfedges(f)) corners.push_back(h);
    face_sites_[f] = all.add({{}, f, {corners}});
  }
}

void Sites::keep_exact(const ChartPoint& at) {
  const FaceId f = limit_.charts().face(at.chart);
  const std::array<double, 4> reach = distances_from_corners(at);
  for (int corner = 0; corner < 4; ++corner) {
    const SiteId site = site_at(at.chart, corner);
    if (!site.valid() || reach[corner] <= 0) continue;
    const int depth = -std::ilogb(reach[corner]) - levels_above_site(f, corner);
    all[site].least_depth = std::max(all[site].least_depth, depth);
  }
}

SiteId Sites::site_at(ChartId chart, int corner) const {
  const HalfedgeId h = halfedge_at(chart, corner);
  if (topology_.side_count(topology_.face(h)) == 4 || corner == 0) {
    return vertex_sites_[topology_.from(h)];
  }
  return corner == 2 ? face_sites_[topology_.face(h)] : SiteId();
}

CornerCap Sites::cap_at(ChartId chart, int corner) const {
  const SiteId id = site_at(chart, corner);
  if (!id.valid()) return {};
  const Site& site = all[id];
  const HalfedgeId h = halfedge_at(chart, corner);
  for (std::size_t s = 0; s < site.sectors.size(); ++s) {
    const auto found = std::find(site.sectors[s].begin(), site.sectors[s].end(), h);
    if (found == site.sectors[s].end() || !site.cap.sectors[s].exists()) continue;
    return {&site.cap.sectors[s], static_cast<int>(found - site.sectors[s].begin()),
            site.cap.depth + levels_above_site(topology_.face(h), corner)};
  }
  return {};
}

HalfedgeId Sites::halfedge_at(ChartId chart, int corner) const {
  const FaceId f = limit_.charts().face(chart);
  const int first_side = chart.index() - limit_.charts().of(f)[0].index();
  return topology_.halfedges(f)[topology_.side_count(f) == 4 ? corner : first_side];
}

int Sites::levels_above_site(FaceId f, int corner) const {
  return topology_.side_count(f) == 4 || corner == 2 ? 1 : 0;
}

}  // namespace fairshell
