// An exact spline has every knot of every piece, and the degree of its caps throughout. Most of
// those knots can go, as long as neighbours change alike. So the edges come first, as strips.
//
// A face then takes the knots of its edges, and whichever others its inside needs. It is
// approximated along u and along v, and its outer rows of poles are replaced by the edges'.
#include "fairshell/layout/light_splines.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <iterator>

#include "fairshell/support/parallel.hpp"
#include "fairshell/support/sorted.hpp"

namespace fairshell {
namespace {

/// What each direction of a face may use. Their errors seldom peak together, so the larger shares
/// are tried first. With none, only the edges' error is left.
constexpr std::array<double, 5> direction_shares{1, 0.8, 0.6, 0.3, 0};
/// In roundings of a coordinate: what a fit leaves in a pole that it should keep.
constexpr double fit_noise = 32;

/// The curves of a spline that run along an axis.
Bundle bundle_along(const Spline& spline, int axis) {
  const int curves = spline.knots[1 - axis].pole_count();
  Bundle bundle{spline.knots[axis], PoleRows(spline.knots[axis].pole_count(), 3 * curves)};
  for (int i = 0; i < bundle.poles.rows(); ++i) {
    for (int j = 0; j < curves; ++j) {
      Point::Map(&bundle.poles(i, 3 * j)) = axis == 0 ? spline.pole(i, j) : spline.pole(j, i);
    }
  }
  return bundle;
}

/// Replaces those curves by what `change` makes of them.
template <class Change>
void change_along(Spline& spline, int axis, const Change& change) {
  const Bundle bundle = change(bundle_along(spline, axis));
  spline.knots[axis] = bundle.knots;
  spline.poles.resize(bundle.poles.size() / 3);
  for (int i = 0; i < bundle.poles.rows(); ++i) {
    for (int j = 0; j < spline.knots[1 - axis].pole_count(); ++j) {
      (axis == 0 ? spline.pole(i, j) : spline.pole(j, i)) = Point(&bundle.poles(i, 3 * j));
    }
  }
}

Spline refined_spline(Spline spline, const std::array<Knots, 2>& knots) {
  for (const int axis : {0, 1}) {
    change_along(spline, axis, [&](const Bundle& curves) { return refined(curves, knots[axis]); });
  }
  return spline;
}

/// A face's strips along one of its sides, in the order of its parameter.
struct SideStrips {
  SidePlace place;
  std::vector<Strip> strips;

  /// Each edge was approximated by itself, so they meet only as smoothly as their ends were held.
  Knots knots(const Knots& exact) const {
    Knots all{exact.degree, std::vector<double>(exact.degree + 1, 0)};
    for (const Strip& strip : strips) {
      const std::vector<double>& own = strip.rows.knots.values;
      const int held = exact.degree + 1 - strip.row_count();
      const int found =
          static_cast<int>(std::count(exact.values.begin(), exact.values.end(), own.back()));
      all.values.insert(all.values.end(), own.begin() + exact.degree + 1,
                        own.end() - exact.degree - 1);
      all.values.insert(all.values.end(), std::max(held, found), own.back());
    }
    return all;
  }

  void write_into(Spline& spline) const {
    const Knots& along = spline.knots[place.axis];
    auto strip = strips.begin();
    for (int i = 0; i < along.pole_count(); ++i) {
      while (along.values[i + along.degree] > strip->rows.knots.values.back()) ++strip;
      const std::array<Point, 3> poles =
          strip->poles_at(&along.values[i + 1], place.depths(spline));
      for (int row = 0; row < strip->row_count(); ++row)
        spline.poles[place.index(spline, i, row)] = poles[row];
    }
  }
};

/// Adds some of the exact knots, from the middle, until there are enough poles.
void make_room(Knots& knots, const Knots& exact, int poles) {
  while (knots.pole_count() < poles) {
    std::vector<double> spare;
    std::set_difference(exact.values.begin(), exact.values.end(), knots.values.begin(),
                        knots.values.end(), std::back_inserter(spare));
    const double knot = spare[spare.size() / 2];
    knots.values.insert(std::upper_bound(knots.values.begin(), knots.values.end(), knot), knot);
  }
}

/// Removes the knots that the sides leave free and the inside does not need. Returns how far that
/// moves the spline.
double lighten_within(std::vector<SideStrips>& sides, int rows, const Leeway& leeway, double noise,
                      Spline& spline) {
  std::array<Demands, 2> demands{least_demands(spline.knots[0], leeway.pinned, rows),
                                 least_demands(spline.knots[1], leeway.pinned, rows)};
  for (SideStrips& side : sides) {
    const Knots& own = spline.knots[side.place.axis];
    if (std::all_of(side.strips.begin(), side.strips.end(), std::mem_fn(&Strip::is_exact))) {
      side.place.start = 0;
      side.place.end = own.values.back();
      side.strips = {exact_strip(spline, side.place, rows)};
    }
    Knots& needed = demands[side.place.axis].knots;
    needed = united(needed, side.knots(own));
  }
  for (const int axis : {0, 1}) make_room(demands[axis].knots, spline.knots[axis], 2 * rows);
  const Spline exact = refined_spline(spline, {united(spline.knots[0], demands[0].knots),
                                               united(spline.knots[1], demands[1].knots)});
  const double distance = leeway.for_splines();
  const PoleRows allowances = allowances_of(bundle_along(exact, 1), distance, 1);
  double deviation = 0;
  for (const double share : direction_shares) {
    spline = exact;
    for (const int axis : {0, 1}) {
      if (share == 0) continue;
      const Bundle curves = bundle_along(exact, axis);
      const Pins& pins = demands[axis].pins;
      Knots& knots = demands[axis].knots;
      knots = sufficient_knots(curves, knots, pins, allowances_of(curves, distance, share), noise);
      change_along(spline, axis,
                   [&](const Bundle& rows) { return approximated(rows, knots, pins); });
    }
    for (const SideStrips& side : sides) side.write_into(spline);

    const Spline found = refined_spline(spline, exact.knots);
    bool holds = true;
    deviation = 0;
    for (std::size_t i = 0; i < exact.poles.size(); ++i) {
      const double error = (found.poles[i] - exact.poles[i]).norm();
      holds = holds && error <= allowances.data()[i] + noise;
      deviation = std::max(deviation, error);
    }
    if (holds) break;
  }
  return deviation;
}

}  // namespace

LightSplines::LightSplines(const PatchSurface& surface, const FaceLayout& layout,
                           const Outlines& outlines, const Leeway& leeway)
    : surface_(surface),
      layout_(layout),
      outlines_(outlines),
      leeway_(leeway),
      rows_(rows_for(surface.continuity)),
      splines_(layout.tiles.size()),
      deviations_(layout.tiles.size(), 0),
      strips_(outlines.wires().halfedge_count()) {}

std::vector<FaceId> LightSplines::renew(const std::vector<FaceId>& faces,
                                        const Precision& precision) {
  const Topology& wires = outlines_.wires();
  const double noise = fit_noise * precision.rounding;
  std::vector<HalfedgeId> edges;
  std::vector<FaceId> concerned = faces;
  for (const FaceId face : faces) {
    if (!is_curved(face)) continue;
    for (const HalfedgeId h : halfedges_of(face)) {
      const FaceId beyond = outlines_.face_beyond(h);
      edges.push_back(is_curved(beyond) ? std::min(h, wires.twin(h)) : h);
      if (is_curved(beyond)) concerned.push_back(beyond);
    }
  }
  sort_unique(edges);
  sort_unique(concerned);
  make_exact_splines(concerned, precision);

  std::vector<FaceId> disturbed(edges.size());
  parallel_blocks(static_cast<int>(edges.size()), 1, [&](int index, int) {
    const std::array<HalfedgeId, 2> sides{edges[index], wires.twin(edges[index])};
    std::vector<Strip> strips = strips_along(sides[0], noise);
    for (std::size_t k = 0; k < strips.size(); ++k) {
      // A face that would stay must keep all its rows, and a flat that would stay its edge.
      const FaceId own = outlines_.face(sides[k]);
      const bool stays = !sorted_contains(faces, own);
      if (!strips_agree(strips[k], strips_[sides[k]], stays ? strips[k].row_count() : 1, noise)) {
        disturbed[index] = stays ? own : outlines_.face_beyond(sides[k]);
      }
      strips_[sides[k]] = std::move(strips[k]);
    }
  });
  std::vector<FaceId> renewed = faces;
  for (const FaceId face : disturbed) {
    if (face.valid()) renewed.push_back(face);
  }
  sort_unique(renewed);
  parallel_for(
      concerned,
      [&](FaceId face) {
        if (!sorted_contains(renewed, face)) {
          splines_[face] = {};
        } else if (is_curved(face)) {
          lighten(face, noise);
        }
      },
      1);
  return renewed;
}

double LightSplines::deviation() const {
  return *std::max_element(deviations_.begin(), deviations_.end());
}

std::vector<HalfedgeId> LightSplines::halfedges_of(FaceId face) const {
  std::vector<HalfedgeId> halfedges;
  for (const HalfedgeId h : outlines_.wires().halfedges(outlines_.wires_of(face)[0])) {
    halfedges.push_back(h);
  }
  return halfedges;
}

void LightSplines::make_exact_splines(const std::vector<FaceId>& faces,
                                      const Precision& precision) {
  const auto make = [&](FaceId face) {
    if (is_curved(face)) splines_[face] = spline_of(surface_, layout_.tiles[face], precision);
  };
  parallel_for(faces, make, tile_block_size(layout_));
}

std::vector<Strip> LightSplines::strips_along(HalfedgeId h, double noise) const {
  std::vector<EdgeSide> sides;
  for (const HalfedgeId side : {h, outlines_.wires().twin(h)}) {
    if (!side.valid() || !is_curved(outlines_.face(side))) continue;
    sides.push_back({splines_[outlines_.face(side)], {outlines_.from(side), outlines_.to(side)}});
  }
  return light_strips(sides, outlines_.is_smooth(h) ? Join::tangent : Join::sharp, rows_, leeway_,
                      noise);
}

void LightSplines::lighten(FaceId face, double noise) {
  deviations_[face] = 0;
  Spline& spline = splines_[face];
  if (!can_lighten(spline, rows_)) return;
  std::vector<SideStrips> sides;
  for (const HalfedgeId h : halfedges_of(face)) {
    const SidePlace place(outlines_.from(h), outlines_.to(h));
    if (sides.empty() || sides.back().place.axis != place.axis) sides.push_back({place, {}});
    std::vector<Strip>& strips = sides.back().strips;
    strips.insert(place.start < place.end ? strips.end() : strips.begin(), strips_[h]);
  }
  FAIRSHELL_ASSERT(sides.size() == 4);
  deviations_[face] = lighten_within(sides, rows_, leeway_, noise, spline);
}

}  // namespace fairshell
