// Along an edge, the curve b and the derivatives d1 and d2 across it are approximated together, by
// one linear map. The faces are G1 because d1 + d2 = λ b', and λ is zero except near an irregular
// vertex. Where it is zero, any linear map keeps the equation. Where it is not, the poles are
// pinned. The ends of an edge keep their derivatives, so the edges round a vertex still agree. An
// edge that lay in a plane or on a line stays there, again because the map is linear. For G2
// the second derivatives are taken along too: they are equal wherever λ is zero.
#include "fairshell/layout/strips.hpp"

#include <algorithm>
#include <cmath>

#include "fairshell/support/sorted.hpp"

namespace fairshell {
namespace {

/// A pole moves by at most this share of the way to its nearest neighbour. So derivatives change
/// little, and detail that is finer than the tolerance neither folds nor vanishes.
constexpr double spacing_share = 0.05;
/// Of a pole's allowance, what an edge may use.
constexpr double edge_share = 0.85;
/// Derivatives across an edge that cancel to this share of their size are those of a C1 join.
constexpr double parametric_mismatch = 1e-10;

Knots knots_between(const Knots& knots, double low, double high) {
  Knots part{knots.degree, std::vector<double>(knots.degree + 1, low)};
  for (const double t : knots.values) {
    if (low < t && t < high) part.values.push_back(t);
  }
  part.values.insert(part.values.end(), knots.degree + 1, high);
  return part;
}

/// The same curves, with the parameter that one half-edge has where its twin has theirs.
Bundle seen_from(const SidePlace& here, const SidePlace& twin, Bundle curves) {
  const double rate = (here.end - here.start) / (twin.start - twin.end);
  for (double& t : curves.knots.values) t = here.start + rate * (t - twin.end);
  if (rate < 0) {
    std::reverse(curves.knots.values.begin(), curves.knots.values.end());
    for (Eigen::Index i = 0, k = curves.poles.rows() - 1; i < k; ++i, --k) {
      std::swap_ranges(&curves.poles(i, 0), &curves.poles(i, 0) + curves.poles.cols(),
                       &curves.poles(k, 0));
    }
  }
  return curves;
}

/// Some curves of one bundle or of several, each given by its bundle and its number there.
using CurveList = std::vector<std::pair<const Bundle*, int>>;

/// From `first` to `last`, upward or downward.
CurveList curves_of(const Bundle& bundle, int first, int last) {
  CurveList curves{{&bundle, first}};
  while (first != last) curves.emplace_back(&bundle, first += first < last ? 1 : -1);
  return curves;
}

Bundle gathered(CurveList curves, const CurveList& more = {}) {
  curves.insert(curves.end(), more.begin(), more.end());
  const Knots& knots = curves[0].first->knots;
  Bundle result{knots, PoleRows(knots.pole_count(), 3 * curves.size())};
  double* next = result.poles.data();
  for (int i = 0; i < knots.pole_count(); ++i) {
    for (const auto& [bundle, curve] : curves)
      next = std::copy_n(&bundle->poles(i, 3 * curve), 3, next);
  }
  return result;
}

/// Keeps the spans over which a smooth edge is not C1. The curves are rows of one face, the edge
/// and rows of the other, whose step across the edge is `ratio` times as long at a C1 join.
void pin_tangent_spans(const Bundle& curves, double ratio, double noise, Demands& demands) {
  const Knots& knots = curves.knots;
  const Eigen::Index edge = curves.poles.cols() / 3 / 2;
  for (int i = 0; i < knots.pole_count(); ++i) {
    const auto pole = [&](int row) { return Point(&curves.poles(i, 3 * (edge + row))); };
    const Vector step = pole(1) - pole(0);
    const Vector mismatch = step + ratio * (pole(-1) - pole(0));
    if (mismatch.norm() <= parametric_mismatch * step.norm() + (1 + ratio) * noise) continue;
    const auto first = std::lower_bound(knots.values.begin(), knots.values.end(), knots.values[i]);
    const auto last =
        std::upper_bound(first, knots.values.end(), knots.values[i + knots.degree + 1]);
    demands.knots = united(demands.knots, {knots.degree, {first, last}});
    for (int k = std::max(0, i - knots.degree); k <= i + knots.degree && k < knots.pole_count();
         ++k) {
      if (knots.values[k] < last[-1] && knots.values[k + knots.degree + 1] > *first) {
        demands.pins.poles.push_back(k);
      }
    }
  }
  sort_unique(demands.pins.poles);
}

/// The step from the edge to the next row of poles, for a unit derivative across an edge of unit
/// length.
double unit_step(const EdgeSide& side) {
  const int degree = side.spline.knots[1 - side.place.axis].degree;
  return side.place.depths(side.spline)[0] / degree / std::abs(side.place.end - side.place.start);
}

/// The largest, over the knots of both.
double pole_distance(const Bundle& a, const Bundle& b) {
  const Knots knots = united(a.knots, b.knots);
  const PoleRows first = refined(a, knots).poles;
  const PoleRows second = refined(b, knots).poles;
  double distance = 0;
  for (Eigen::Index i = 0; i < first.size(); i += 3) {
    distance = std::max(distance, (Point(first.data() + i) - Point(second.data() + i)).norm());
  }
  return distance;
}

}  // namespace

// Across the edge, the rows are the blossom at no knot depth, at the first, and at both.
std::array<Point, 3> Strip::poles_at(const double* knots, const KnotDepths& new_depths) const {
  std::array<Point, 3> poles{Point::Zero(), Point::Zero(), Point::Zero()};
  write_pole(rows, knots, poles[0].data());
  const auto [a, b] = depths;
  const auto [c, d] = new_depths;
  const Vector slope = (poles[1] - poles[0]) / a;
  const Vector bend = (poles[2] - poles[1] - b * slope) / (a * b);
  return {poles[0], poles[0] + c * slope, poles[0] + ((c + d) * slope + c * d * bend)};
}

Strip exact_strip(const Spline& spline, const SidePlace& place, int rows) {
  const Knots& knots = spline.knots[place.axis];
  Bundle side{knots, PoleRows(knots.pole_count(), 3 * rows)};
  for (int i = 0; i < knots.pole_count(); ++i) {
    for (int row = 0; row < rows; ++row) {
      Point::Map(&side.poles(i, 3 * row)) = spline.poles[place.index(spline, i, row)];
    }
  }
  const auto [low, high] = std::minmax(place.start, place.end);
  return {refined(side, knots_between(knots, low, high)), place.depths(spline)};
}

std::vector<Strip> light_strips(const std::vector<EdgeSide>& sides, Join join, int rows,
                                const Leeway& leeway, double noise) {
  std::vector<Strip> strips;
  strips.reserve(sides.size());
  for (const auto& [spline, place] : sides) {
    strips.push_back(
        exact_strip(spline, place, std::min(rows, spline.knots[1 - place.axis].pole_count())));
  }
  if (!can_lighten(sides.front().spline, rows) || !can_lighten(sides.back().spline, rows) ||
      strips.front().rows.knots.degree != strips.back().rows.knots.degree) {
    return strips;
  }

  const bool is_shared = sides.size() == 2;
  Bundle curves = strips[0].rows;
  if (is_shared) {
    const Bundle other = seen_from(sides[0].place, sides[1].place, strips[1].rows);
    const Knots knots = united(curves.knots, other.knots);
    const Bundle here = refined(curves, knots);
    const Bundle there = refined(other, knots);
    curves = gathered(curves_of(here, rows - 1, 0), curves_of(there, 1, rows - 1));
  }
  Demands demands = least_demands(curves.knots, leeway.pinned, rows);
  if (is_shared && join != Join::sharp) {
    pin_tangent_spans(curves, unit_step(sides[1]) / unit_step(sides[0]), noise, demands);
  }
  const Knots knots =
      sufficient_knots(curves, demands.knots, demands.pins,
                       allowances_of(curves, leeway.for_splines(), edge_share), noise);
  if (knots.pole_count() >= strips.front().rows.knots.pole_count() &&
      knots.pole_count() >= strips.back().rows.knots.pole_count()) {
    return strips;
  }

  const Bundle fit = approximated(curves, knots, demands.pins);
  std::vector<Bundle> light{is_shared ? gathered(curves_of(fit, rows - 1, 0)) : fit};
  if (is_shared) {
    light.push_back(seen_from(sides[1].place, sides[0].place,
                              gathered(curves_of(fit, rows - 1, 2 * rows - 2))));
  }
  // A face measures its error without its neighbour's knots, and the bound is then less tight.
  for (std::size_t k = 0; k < light.size(); ++k) {
    if (pole_distance(light[k], strips[k].rows) > leeway.for_splines()) return strips;
  }
  for (std::size_t k = 0; k < light.size(); ++k) strips[k] = {light[k], strips[k].depths, false};
  return strips;
}

bool strips_agree(const Strip& a, const Strip& b, int curves, double noise) {
  if (a.is_exact && b.is_exact) return true;
  if (a.rows.knots.values != b.rows.knots.values || a.row_count() != b.row_count()) return false;
  for (int i = 0; i < a.rows.poles.rows(); ++i) {
    for (int c = 0; c < 3 * curves; ++c) {
      if (std::abs(a.rows.poles(i, c) - b.rows.poles(i, c)) > noise) return false;
    }
  }
  return true;
}

bool can_lighten(const Spline& spline, int rows) {
  const auto is_dyadic = [](double t) {
    return std::ldexp(t, 30) == std::floor(std::ldexp(t, 30));
  };
  return std::all_of(spline.knots.begin(), spline.knots.end(), [&](const Knots& knots) {
    return knots.degree >= 3 && knots.pole_count() >= 2 * rows &&
           std::all_of(knots.values.begin(), knots.values.end(), is_dyadic);
  });
}

PoleRows allowances_of(const Bundle& curves, double distance, double share) {
  PoleRows allowances(curves.poles.rows(), curves.poles.cols() / 3);
  std::fill_n(allowances.data(), allowances.size(), share * distance);
  const auto keep_apart = [&](int i, int j, int k, int l) {
    const double spacing = (Point(&curves.poles(i, 3 * j)) - Point(&curves.poles(k, 3 * l))).norm();
    allowances(i, j) = std::min(allowances(i, j), share * spacing_share * spacing);
    allowances(k, l) = std::min(allowances(k, l), share * spacing_share * spacing);
  };
  for (int i = 0; i < allowances.rows(); ++i) {
    for (int j = 0; j < allowances.cols(); ++j) {
      if (i > 0) keep_apart(i, j, i - 1, j);
      if (j > 0) keep_apart(i, j, i, j - 1);
    }
  }
  return allowances;
}

Demands least_demands(const Knots& knots, Pinned pinned, int rows) {
  const double low = knots.values.front();
  const double high = knots.values.back();
  Demands demands{knots_between({knots.degree, {}}, low, high), {rows, {}, {}}};
  if (pinned != Pinned::vertices) return demands;
  for (int t = static_cast<int>(low) + 1; t < high; ++t) demands.pins.parameters.push_back(t);
  return demands;
}

}  // namespace fairshell
