#include "fairshell/repair/degenerate.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "fairshell/repair/validate.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell {
namespace {

/// Of a face's longest side: about what coordinates in single precision can resolve.
constexpr double negligible_ratio = 1e-6;

int count_repeated_corners(const PolygonSoup& soup) {
  IdVector<VertexId, FaceId> last_face(soup.vertex_count());
  int count = 0;
  for (const HalfedgeId h : soup.sides()) {
    if (std::exchange(last_face[soup.from(h)], soup.face(h)) == soup.face(h)) ++count;
  }
  return count;
}

/// The loop of the first corner comes first. `place` is scratch space, all -1.
std::vector<SoupLoop> simple_loops(const SoupLoop& loop, IdVector<VertexId, int>& place) {
  std::vector<SoupLoop> loops(1);
  SoupLoop path;
  for (const SoupCorner& corner : loop) {
    const int earlier = place[corner.vertex];
    if (earlier < 0) {
      place[corner.vertex] = static_cast<int>(path.size());
      path.push_back(corner);
      continue;
    }
    loops.emplace_back(path.begin() + earlier, path.end());
    for (auto gone = path.begin() + earlier + 1; gone != path.end(); ++gone) {
      place[gone->vertex] = -1;
    }
    path.resize(earlier + 1);
  }
  for (const SoupCorner& corner : path) place[corner.vertex] = -1;
  loops[0] = std::move(path);
  const auto too_short = [](const SoupLoop& part) { return part.size() < 3; };
  loops.erase(std::remove_if(loops.begin(), loops.end(), too_short), loops.end());
  return loops;
}

/// Exporters write a polygon with a hole as one loop that goes in and out along the same edge.
void refuse_inner_loops(const PolygonSoup& soup, FaceId f, const std::vector<SoupLoop>& loops) {
  const Vector whole = soup.area_vector(f);
  for (const SoupLoop& loop : loops) {
    if (area_vector(soup, loop).dot(whole) >= -negligible_ratio * whole.squaredNorm()) continue;
    throw Error(ErrorCode::invalid_mesh,
                describe(soup.input(), soup.input_face(f)) +
                    " runs round a hole; divide it into faces without holes");
  }
}

bool lies_on_a_line(const PolygonSoup& soup, FaceId f) {
  const Vector line = soup.longest_side(f);
  const FaceList::Loop loop = soup.faces()[f];
  const double most = negligible_ratio * line.squaredNorm();
  return std::all_of(loop.begin(), loop.end(), [&](VertexId v) {
    return line.cross(soup.point(v) - soup.point(loop[0])).squaredNorm() <= most * most;
  });
}

/// The vertices of some adjoining faces without area, in their order along the common line.
struct Seam {
  Vector direction;
  std::vector<std::pair<double, VertexId>> stations;

  std::pair<double, VertexId> station(const PolygonSoup& soup, VertexId v) const {
    return {direction.dot(soup.point(v)), v};
  }

  void append_between(const PolygonSoup& soup, HalfedgeId h, SoupLoop& loop) const {
    const auto find = [&](VertexId v) {
      return std::lower_bound(stations.begin(), stations.end(), station(soup, v));
    };
    const auto first = find(soup.from(h));
    const auto last = find(soup.to(h));
    const int step = first < last ? 1 : -1;
    for (auto at = first + step; at != last; at += step) loop.push_back({at->second});
  }
};

struct Seams {
  std::unordered_map<int, Seam> by_first_face;
  IdVector<HalfedgeId, const Seam*> of_side;
};

Seams find_seams(const PolygonSoup& soup, const IdVector<FaceId, bool>& flat) {
  DisjointSets adjoining(soup.faces().count());
  IdVector<HalfedgeId, FaceId> flat_neighbour(soup.sides().size());
  soup.for_each_edge([&](const std::vector<HalfedgeId>& sides) {
    FaceId found;
    for (const HalfedgeId h : sides) {
      if (!flat[soup.face(h)]) continue;
      if (found.valid()) adjoining.unite(found.index(), soup.face(h).index());
      found = soup.face(h);
    }
    for (const HalfedgeId h : sides) flat_neighbour[h] = found;
  });

  Seams seams{{}, IdVector<HalfedgeId, const Seam*>(soup.sides().size(), nullptr)};
  for (const HalfedgeId h : soup.sides()) {
    if (!flat_neighbour[h].valid()) continue;
    const auto [entry, is_new] =
        seams.by_first_face.try_emplace(adjoining.find(flat_neighbour[h].index()));
    Seam& seam = entry->second;
    if (is_new) seam.direction = soup.longest_side(flat_neighbour[h]);
    seam.stations.push_back(seam.station(soup, soup.from(h)));
    seams.of_side[h] = &seam;
  }
  for (auto& [face, seam] : seams.by_first_face) {
    auto& stations = seam.stations;
    std::sort(stations.begin(), stations.end());
    stations.erase(std::unique(stations.begin(), stations.end()), stations.end());
  }
  return seams;
}

/// A triangle that gains vertices on one side becomes a fan, which spares it straight corners.
void emit_with_seams(const PolygonSoup& soup, FaceId f, const Seams& seams,
                     const PolygonSoup::Emit& emit) {
  SoupLoop loop;
  std::vector<std::size_t> ends_of_divided_sides;
  for (const HalfedgeId h : soup.sides(f)) {
    loop.push_back(soup.corner(h));
    const std::size_t before = loop.size();
    if (seams.of_side[h] != nullptr) seams.of_side[h]->append_between(soup, h, loop);
    if (loop.size() > before) ends_of_divided_sides.push_back(loop.size());
  }
  if (soup.sides(f).size() > 3 || ends_of_divided_sides.size() != 1) return emit(loop);
  const std::size_t apex = ends_of_divided_sides[0] + 1;
  const auto corner = [&](std::size_t i) { return loop[(apex + i) % loop.size()]; };
  for (std::size_t i = 2; i < loop.size(); ++i) emit({corner(0), corner(i - 1), corner(i)});
}

}  // namespace

int simplify_loops(RepairState& state) {
  PolygonSoup& soup = state.soup;
  const int repeats = count_repeated_corners(soup);
  if (repeats == 0) return 0;
  IdVector<VertexId, int> place(soup.vertex_count(), -1);
  soup.rewrite([&](FaceId f, const SoupLoop& loop, const PolygonSoup::Emit& emit) {
    const std::vector<SoupLoop> loops = simple_loops(loop, place);
    if (loops.empty()) ++state.report.repairs.zero_area_faces;
    if (loops.size() > 1) refuse_inner_loops(soup, f, loops);
    for (const SoupLoop& simple : loops) emit(simple);
  });
  return repeats;
}

void collapse_zero_length_edges(RepairState& state) {
  const PolygonSoup& soup = state.soup;
  // A collapse moves a vertex, which can bring it onto another.
  while (true) {
    int collapsed = 0;
    for (const FaceId f : soup.faces().ids()) {
      const double most = negligible_ratio * soup.longest_side(f).norm();
      for (const HalfedgeId h : soup.sides(f)) {
        if (soup.along(h).squaredNorm() > most * most) continue;
        if (state.merge(soup.from(h), soup.to(h))) ++collapsed;
      }
    }
    if (collapsed == 0) return;
    state.report.repairs.zero_length_edges += collapsed;
    state.apply_merges();
    simplify_loops(state);
  }
}

bool dissolve_zero_area_faces(RepairState& state) {
  PolygonSoup& soup = state.soup;
  IdVector<FaceId, bool> flat(soup.faces().count(), false);
  for (const FaceId f : flat.ids()) flat[f] = lies_on_a_line(soup, f);
  const auto count = static_cast<int>(std::count(flat.begin(), flat.end(), true));
  if (count == 0) return false;

  const Seams seams = find_seams(soup, flat);
  soup.rewrite([&](FaceId f, const SoupLoop&, const PolygonSoup::Emit& emit) {
    if (!flat[f]) emit_with_seams(soup, f, seams, emit);
  });
  state.report.repairs.zero_area_faces += count;
  return true;
}

}  // namespace fairshell
