// Welding joins edges, never points alone. Vertices of open edges are clustered into sites in a
// hashed grid, and a copy of the soup is relabelled by site. Open sides that then lie on one edge
// are paired by the rules of Sheets, and only the ends of such pairs are merged. So bodies that
// touch at a point, or face to face, stay apart.
#include "fairshell/repair/weld.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "fairshell/repair/repeated_faces.hpp"
#include "fairshell/repair/sheets.hpp"
#include "fairshell/repair/validate.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

/// Of the diagonal: the rounding of coordinates in single precision, or with seven digits.
constexpr double default_weld_ratio = 1e-6;
/// Of a vertex's shortest open edge. Below a half, so that its two ends cannot meet.
constexpr double longest_move = 0.49;
/// In so wide a cell most searches need no neighbouring one.
constexpr double tolerances_per_cell = 8;
/// Of the diagonal. Keeps the indices of cells finite at a tolerance of zero.
constexpr double narrowest_cell = 1e-9;
/// Of the diagonal, and of the open edges beside it. A wider gap was probably modelled.
constexpr double widest_accidental_gap = 5e-3;
constexpr double widest_gap_per_edge = 0.05;

/// A vertex of an open edge, and how far it may move.
struct RimVertex {
  VertexId vertex;
  double reach;
};

std::vector<RimVertex> find_rim(const PolygonSoup& soup, double share_of_edge) {
  std::vector<RimVertex> rim;
  for (const HalfedgeId h : soup.sides()) {
    if (!soup.is_open(h)) continue;
    const double reach = share_of_edge * soup.along(h).norm();
    rim.insert(rim.end(), {{soup.from(h), reach}, {soup.to(h), reach}});
  }
  std::sort(rim.begin(), rim.end(), [](const RimVertex& a, const RimVertex& b) {
    return std::tie(a.vertex, a.reach) < std::tie(b.vertex, b.reach);
  });
  const auto same = [](const RimVertex& a, const RimVertex& b) { return a.vertex == b.vertex; };
  rim.erase(std::unique(rim.begin(), rim.end(), same), rim.end());
  return rim;
}

double median_reach(std::vector<RimVertex> rim) {
  const auto middle = rim.begin() + static_cast<std::ptrdiff_t>(rim.size() / 2);
  std::nth_element(rim.begin(), middle, rim.end(),
                   [](const RimVertex& a, const RimVertex& b) { return a.reach < b.reach; });
  return middle->reach;
}

/// The places at which rim vertices gather, each known by the first to arrive, in a hashed grid.
class SiteGrid {
 public:
  SiteGrid(const PolygonSoup& soup, const Box& box, double tolerance)
      : soup_(soup),
        tolerance_(tolerance),
        spacing_(std::max(tolerances_per_cell * tolerance, narrowest_cell * box.diagonal().norm())),
        origin_(box.min().array() - spacing_ / 2) {}

  VertexId site_of(const RimVertex& arrival) {
    const Point& point = soup_.point(arrival.vertex);
    double nearest = std::min(tolerance_, arrival.reach);
    const Cell low = cell(point.array() - nearest);
    const Cell high = cell(point.array() + nearest);
    VertexId site = arrival.vertex;
    for (int corner = 0; corner < 8; ++corner) {
      const Cell near = low + Cell(corner & 1, corner >> 1 & 1, corner >> 2);
      if ((near > high).any()) continue;
      for (auto [entry, last] = sites_.equal_range(key(near)); entry != last; ++entry) {
        const double distance = (soup_.point(entry->second.vertex) - point).norm();
        if (distance > std::min(nearest, entry->second.reach)) continue;
        nearest = distance;
        site = entry->second.vertex;
      }
    }
    if (site == arrival.vertex) sites_.emplace(key(cell(point)), arrival);
    return site;
  }

 private:
  using Cell = Eigen::Array<std::int64_t, 3, 1>;

  Cell cell(const Point& point) const {
    return ((point - origin_) / spacing_).array().cast<std::int64_t>();
  }
  static std::uint64_t key(const Cell& cell) {
    std::uint64_t hash = 0;
    for (const std::int64_t index : cell) hash = hash * 0x9E3779B97F4A7C15U + index;
    return hash;
  }

  const PolygonSoup& soup_;
  double tolerance_;
  double spacing_;
  Point origin_;
  std::unordered_multimap<std::uint64_t, RimVertex> sites_;
};

Box box_of_faces(const PolygonSoup& soup) {
  Box box;
  for (const HalfedgeId h : soup.sides()) box.extend(soup.point(soup.from(h)));
  return box;
}

/// The soup with the vertices at each site made one. Nothing if no two share a site.
std::optional<PolygonSoup> gathered_at_sites(const PolygonSoup& soup, const Box& box,
                                             double tolerance, double share_of_edge) {
  const std::vector<RimVertex> rim = find_rim(soup, share_of_edge);
  if (rim.empty()) return std::nullopt;
  // The median keeps a huge tolerance from putting the whole rim in one cell.
  SiteGrid grid(soup, box, std::min(tolerance, median_reach(rim)));

  IdVector<VertexId, VertexId> moved_to(soup.vertex_count());
  bool any_moved = false;
  for (const RimVertex& arrival : rim) {
    moved_to[arrival.vertex] = grid.site_of(arrival);
    any_moved = any_moved || moved_to[arrival.vertex] != arrival.vertex;
  }
  if (!any_moved) return std::nullopt;
  PolygonSoup gathered = soup;
  gathered.relabel([&](VertexId v) { return moved_to[v].valid() ? moved_to[v] : v; });
  return gathered;
}

/// Where each face has vertices of its own, only positions tell that one is repeated.
int drop_repeated_loose_faces(PolygonSoup& soup, PolygonSoup& gathered) {
  IdVector<FaceId, bool> repeated = find_repeated_faces(gathered);
  for (const HalfedgeId h : soup.sides()) {
    if (!soup.is_open(h)) repeated[soup.face(h)] = false;
  }
  gathered.drop_faces(repeated);
  return soup.drop_faces(repeated);
}

std::string object_name(const PolygonSoup& soup, FaceId f) {
  const Part* part = part_of(soup.input(), soup.input_face(f));
  return part == nullptr ? soup.input().name : part->name;
}

/// For each face, the first face of the object of that name.
IdVector<FaceId, int> objects_of_faces(const PolygonSoup& soup) {
  std::unordered_map<std::string, int> first_faces;
  IdVector<FaceId, int> objects;
  const Part* current = nullptr;
  for (const FaceId f : soup.faces().ids()) {
    const Part* previous = std::exchange(current, part_of(soup.input(), soup.input_face(f)));
    const bool same = !objects.empty() && previous == current;
    objects.add(same ? objects.back()
                     : first_faces.try_emplace(object_name(soup, f), f.index()).first->second);
  }
  return objects;
}

/// Objects whose seams leave no edge of any of them open are pieces of one body, and become one.
void join_objects_that_close(const PolygonSoup& gathered, const Sheets& within,
                             IdVector<FaceId, int>& objects, Report& report) {
  Sheets trial = within;
  trial.sew_seams(gathered, IdVector<FaceId, int>(objects.size(), 0));
  const auto object = [&](HalfedgeId h) { return objects[gathered.face(h)]; };
  DisjointSets bodies(objects.count());
  std::vector<HalfedgeId> seams;
  for (const HalfedgeId h : gathered.sides()) {
    const HalfedgeId twin = trial.twins()[h];
    if (h < twin && bodies.unite(object(h), object(twin))) seams.push_back(h);
  }
  std::vector<bool> open(objects.size(), false);
  for (const HalfedgeId h : gathered.sides()) {
    if (!trial.twins()[h].valid()) open[bodies.find(object(h))] = true;
  }
  const auto left = std::find_if(seams.begin(), seams.end(), [&](HalfedgeId h) {
    return open[bodies.find(object(h))] && trial.twins()[h] != within.twins()[h];
  });
  if (left != seams.end()) {
    report.warn(Severity::note, "open objects that share a seam, such as \"" +
                                    object_name(gathered, gathered.face(*left)) + "\" and \"" +
                                    object_name(gathered, gathered.face(trial.twins()[*left])) +
                                    "\", were kept apart; give a weld tolerance to join them");
  }
  for (int& first_face : objects) {
    if (!open[bodies.find(first_face)]) first_face = bodies.find(first_face);
  }
}

/// The next of 1, 2, 5, 10, ... that is clearly more.
double round_number_above(double value) {
  constexpr double margin = 1.1;
  const double power = std::pow(10, std::floor(std::log10(margin * value)));
  for (const int digit : {1, 2, 5}) {
    if (digit * power >= margin * value) return digit * power;
  }
  return 10 * power;
}

}  // namespace

void hint_at_open_seams(const PolygonSoup& soup, std::optional<double> tolerance, Report& report) {
  const Box box = box_of_faces(soup);
  const double diagonal = box.diagonal().norm();
  const std::optional<PolygonSoup> gathered =
      gathered_at_sites(soup, box, widest_accidental_gap * diagonal, widest_gap_per_edge);
  if (!gathered) return;
  Sheets sheets(soup);
  sheets.sew_seams(*gathered, IdVector<FaceId, int>(soup.faces().count(), 0));
  double widest = tolerance.value_or(default_weld_ratio * diagonal);
  VertexId place;
  for (const HalfedgeId h : soup.sides()) {
    if (!soup.is_open(h) || !sheets.twins()[h].valid()) continue;
    for (const VertexId v : {soup.from(h), soup.to(h)}) {
      const VertexId site = v == soup.from(h) ? gathered->from(h) : gathered->to(h);
      const double gap = (soup.point(v) - soup.point(site)).norm();
      if (gap <= widest) continue;
      widest = gap;
      place = v;
    }
  }
  if (!place.valid()) return;
  report.warn(Severity::note, "open edges run side by side up to " + to_text(widest) +
                                  " apart, as at " + describe(soup.input(), place) +
                                  "; to join them, give --weld-tolerance " +
                                  to_text(round_number_above(widest)));
}

bool weld_seams(RepairState& state, std::optional<double> tolerance) {
  PolygonSoup& soup = state.soup;
  const Box box = box_of_faces(soup);
  std::optional<PolygonSoup> gathered = gathered_at_sites(
      soup, box, tolerance.value_or(default_weld_ratio * box.diagonal().norm()), longest_move);
  if (!gathered) return false;
  const int dropped = drop_repeated_loose_faces(soup, *gathered);

  Sheets sheets(soup);
  IdVector<FaceId, int> objects = objects_of_faces(soup);
  sheets.sew_seams(*gathered, objects);
  if (!soup.input().parts.empty()) {
    if (tolerance) {
      objects.assign(objects.size(), 0);
    } else {
      join_objects_that_close(*gathered, sheets, objects, state.report);
    }
    sheets.sew_seams(*gathered, objects);
  }
  int welded = 0;
  for (const HalfedgeId h : soup.sides()) {
    const HalfedgeId twin = sheets.twins()[h];
    if (!(h < twin)) continue;
    const bool same_way = gathered->from(h) == gathered->from(twin);
    welded += state.merge(soup.from(h), same_way ? soup.from(twin) : soup.to(twin)) ? 1 : 0;
    welded += state.merge(soup.to(h), same_way ? soup.to(twin) : soup.from(twin)) ? 1 : 0;
  }
  state.report.repairs.repeated_faces += dropped;
  state.report.repairs.welded_vertices += welded;
  if (welded == 0) return dropped > 0;
  state.apply_merges();
  return true;
}

}  // namespace fairshell
