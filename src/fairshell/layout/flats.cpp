// A chart is flat if its poles are coplanar. Where a flat runs smoothly into a curved part, that
// must hold almost to rounding, or the plane would meet its neighbour at an angle. A region that
// creases surround has no such neighbour, so it may be as uneven as a file's digits leave a plane
// that lies aslant. Flat charts are joined across their edges, and each group is checked again as a
// whole.
//
// A plane is known by its outline alone, so folds of the charts within it do no harm. But they may
// be a sign that the outline crosses itself, and such a region stays as it is.
#include "fairshell/layout/flats.hpp"

#include <algorithm>
#include <cmath>

#include "fairshell/layout/enclosure.hpp"
#include "fairshell/layout/precision.hpp"
#include "fairshell/mesh/components.hpp"
#include "fairshell/quality/folds.hpp"
#include "fairshell/support/disjoint_sets.hpp"
#include "fairshell/support/parallel.hpp"

namespace fairshell {
namespace {

/// Of a chart's size. It keeps the plane's normal within 1e-8 of a smooth neighbour's.
constexpr double tangent_flatness = 1e-10;
/// Of the surface's size: what is left of a plane in six digits, or in single precision.
constexpr double file_flatness = 4e-6;
/// Of the kernel's tolerance. The rest is left for the edges.
constexpr double plane_share = 0.25;
/// In radians. Flats that a crease parts by less are one.
constexpr double coplanar_angle = 1e-9;
/// The chords that stand for half an edge of an outline.
constexpr int outline_chords = 16;

/// Part of a chart's border, counter-clockwise, and what lies beyond it.
struct ChartContact {
  ChartPoint from;
  ChartPoint to;
  /// Invalid on the boundary.
  ChartId beyond;
  bool smooth;
};

/// Visits both halves of each side of a face, and both sides of each spoke.
template <class Visit>
void for_each_contact(const PatchSurface& surface, FaceId f, const Visit& visit) {
  const Topology& topology = surface.topology;
  const auto at = [&](HalfedgeId h, double t) {
    return surface.charts.on_halfedge(topology, h, t);
  };
  for (const HalfedgeId h : topology.halfedges(f)) {
    const HalfedgeId twin = topology.twin(h);
    const bool smooth = surface.joins[topology.edge(h)] != Join::sharp;
    const auto beyond = [&](double t) { return twin.valid() ? at(twin, t).chart : ChartId(); };
    const ChartPoint end = at(h, 1);
    const ChartPoint middle = at(h, 0.5);
    visit(ChartContact{at(h, 0), middle, beyond(1), smooth});
    if (end.chart == middle.chart) {
      visit(ChartContact{middle, end, beyond(0), smooth});
      continue;
    }
    visit(ChartContact{{end.chart, 0, 1}, end, beyond(0), smooth});
    visit(ChartContact{middle, {middle.chart, 1, 1}, end.chart, true});
    visit(ChartContact{{end.chart, 1, 1}, {end.chart, 0, 1}, middle.chart, true});
  }
}

/// The plane that some charts come nearest to. Without area they deviate infinitely.
Flat fit_plane(const PatchSurface& surface, std::vector<ChartId> charts) {
  Flat flat{std::move(charts)};
  flat.origin = *surface.pieces[flat.charts[0]][0].patch.begin();
  double unsigned_area = 0;
  for (const ChartId chart : flat.charts) {
    for (const Piece& piece : surface.pieces[chart]) {
      const BezierPatch& p = piece.patch;
      for (int j = 0; j < p.degree_v(); ++j) {
        for (int i = 0; i < p.degree_u(); ++i) {
          const Vector area =
              (p.pole(i + 1, j + 1) - p.pole(i, j)).cross(p.pole(i, j + 1) - p.pole(i + 1, j));
          flat.normal += area;
          unsigned_area += area.lpNorm<1>();
        }
      }
    }
  }
  // Below this share the areas have cancelled, as on a closed surface, and the normal is noise.
  constexpr double least_net_area = 1e-3;
  if (!(flat.normal.norm() > least_net_area * unsigned_area)) {
    flat.deviation = HUGE_VAL;
    return flat;
  }
  flat.normal.normalize();
  double lowest = 0;
  double highest = 0;
  for (const ChartId chart : flat.charts) {
    for (const Piece& piece : surface.pieces[chart]) {
      for (const Point& pole : piece.patch) {
        const double height = flat.normal.dot(pole - flat.origin);
        lowest = std::min(lowest, height);
        highest = std::max(highest, height);
      }
    }
  }
  flat.origin += (lowest + highest) / 2 * flat.normal;
  flat.deviation = (highest - lowest) / 2;
  return flat;
}

Box chart_box(const PatchSurface& surface, ChartId chart) {
  Box box;
  for (const Piece& piece : surface.pieces[chart]) box.extend(bounding_box(piece.patch));
  return box;
}

/// Whether each of two chords in a plane has its ends on opposite sides of the other.
bool chords_cross(const std::array<Point, 2>& a, const std::array<Point, 2>& b,
                  const Vector& normal) {
  const auto straddles = [&](const std::array<Point, 2>& ends, const std::array<Point, 2>& line) {
    const Vector along = line[1] - line[0];
    const Vector left = normal.cross(along);
    const double first = left.dot(ends[0] - line[0]);
    const double second = left.dot(ends[1] - line[0]);
    // Chords that follow one another share an end only to rounding.
    const double touching = 1e-6 * along.squaredNorm();
    return std::min(first, second) < -touching && std::max(first, second) > touching;
  };
  return straddles(a, b) && straddles(b, a);
}

/// Whether the outline bounds a face: it does not cross itself, and no smooth neighbour faces away.
bool has_sound_outline(const PatchSurface& surface, const Flat& flat) {
  const auto folds = [&](ChartId chart) {
    return has_fold(surface.pieces[chart], singular_corners(surface, chart));
  };
  if (std::none_of(flat.charts.begin(), flat.charts.end(), folds)) return true;

  const auto holds = [&](ChartId chart) {
    return std::binary_search(flat.charts.begin(), flat.charts.end(), chart);
  };
  bool faces_away = false;
  std::vector<std::array<Point, 2>> chords;
  std::vector<Box> boxes;
  for (const ChartId chart : flat.charts) {
    for_each_contact(surface, surface.charts.face(chart), [&](const ChartContact& contact) {
      if (contact.from.chart != chart || holds(contact.beyond)) return;
      Point previous = surface.frame(contact.from).position;
      for (int k = 1; k <= outline_chords; ++k) {
        const double t = 1.0 * k / outline_chords;
        const Frame frame = surface.frame({chart, (1 - t) * contact.from.u + t * contact.to.u,
                                           (1 - t) * contact.from.v + t * contact.to.v});
        if (contact.smooth && k < outline_chords && frame.normal().dot(flat.normal) < 0) {
          faces_away = true;
        }
        chords.push_back({previous, frame.position});
        // The boxes of chords in a plane would otherwise miss each other by its unevenness.
        const Vector margin = Vector::Constant((frame.position - previous).norm() / 8);
        boxes.emplace_back(previous.cwiseMin(frame.position) - margin,
                           previous.cwiseMax(frame.position) + margin);
        previous = frame.position;
      }
    });
  }
  for (const auto& [i, j] : overlapping_boxes(boxes)) {
    if (chords_cross(chords[i], chords[j], flat.normal)) return false;
  }
  return !faces_away;
}

/// A chart's plane, and how far from a plane the chart may lie.
struct ChartPlane {
  /// Zero unless the chart is flat.
  Vector normal = Vector::Zero();
  double allowance = 0;

  bool is_flat() const { return allowance > 0; }
};

IdVector<ChartId, ChartPlane> chart_planes(const PatchSurface& surface, const Leeway& leeway) {
  Box box;
  for (const ChartId chart : surface.charts.ids()) box.extend(chart_box(surface, chart));
  const Precision precision(box);
  const double noise = Precision::evaluation_noise * precision.rounding;
  const double exact = std::max(noise, plane_share * precision.tolerance);
  const double uneven = std::min(leeway.tolerance, file_flatness * box.diagonal().norm());

  IdVector<ChartId, ChartPlane> planes(surface.charts.count());
  const Components regions = connected_components(
      surface.topology, [&](EdgeId e) { return surface.joins[e] != Join::sharp; });
  for (const std::vector<FaceId>& faces : regions.faces) {
    std::vector<ChartId> charts;
    for (const FaceId f : faces) {
      if (surface.is_hole(f)) continue;
      for (const ChartId chart : surface.charts.of(f)) charts.push_back(chart);
    }
    if (charts.empty()) continue;
    const Flat whole = fit_plane(surface, charts);
    if (whole.deviation <= std::max(noise, uneven)) {
      for (const ChartId chart : charts) planes[chart] = {whole.normal, std::max(exact, uneven)};
      continue;
    }
    parallel_for(charts, [&](ChartId chart) {
      const Flat own = fit_plane(surface, {chart});
      const double size = chart_box(surface, chart).diagonal().norm();
      if (own.deviation <= std::clamp(tangent_flatness * size, noise, exact)) {
        planes[chart] = {own.normal, exact};
      }
    });
  }
  return planes;
}

}  // namespace

Flats find_flats(const PatchSurface& surface, const Leeway& leeway) {
  const IdVector<ChartId, ChartPlane> planes = chart_planes(surface, leeway);
  DisjointSets groups(planes.count());
  for (const FaceId f : surface.topology.faces()) {
    for_each_contact(surface, f, [&](const ChartContact& contact) {
      if (!contact.beyond.valid()) return;
      const ChartPlane& here = planes[contact.from.chart];
      const ChartPlane& there = planes[contact.beyond];
      if (here.is_flat() && there.is_flat() &&
          (contact.smooth || angle_between(here.normal, there.normal) <= coplanar_angle)) {
        groups.unite(contact.from.chart.index(), contact.beyond.index());
      }
    });
  }
  std::vector<Flat> candidates;
  std::vector<int> candidate_of(planes.size());
  for (const ChartId chart : planes.ids()) {
    if (!planes[chart].is_flat()) continue;
    const int group = groups.find(chart.index());
    if (group == chart.index()) {
      candidate_of[group] = static_cast<int>(candidates.size());
      candidates.emplace_back();
    }
    candidates[candidate_of[group]].charts.push_back(chart);
  }
  parallel_blocks(static_cast<int>(candidates.size()), 1, [&](int index, int) {
    Flat& flat = candidates[index];
    flat = fit_plane(surface, std::move(flat.charts));
    if (flat.deviation > planes[flat.charts[0]].allowance || !has_sound_outline(surface, flat)) {
      flat.charts.clear();
    }
  });

  Flats flats{{}, IdVector<ChartId, FlatId>(planes.size())};
  for (Flat& flat : candidates) {
    for (const ChartId chart : flat.charts) flats.of_chart[chart] = FlatId(flats.all.count());
    if (!flat.charts.empty()) flats.all.add(std::move(flat));
  }
  return flats;
}

}  // namespace fairshell
