// The rows of poles along an edge, and their approximation with fewer knots.
#pragma once

#include <vector>

#include "fairshell/layout/knot_removal.hpp"
#include "fairshell/layout/leeway.hpp"

namespace fairshell {

/// The rows of poles along an edge that decide whether faces meet G1 there, or G2.
constexpr int rows_for(Continuity continuity) {
  return continuity == Continuity::g2 ? 3 : 2;
}

/// How far the first two knots across a side lie from it.
using KnotDepths = std::array<double, 2>;

/// Those rows along an edge of a face, in the face's own parameter. They give the edge's curve and
/// the derivatives across it.
struct Strip {
  Bundle rows;
  KnotDepths depths{};
  bool is_exact = true;

  int row_count() const { return static_cast<int>(rows.poles.cols()) / 3; }
  /// A pole of each row, as write_pole() gives them, for a face with other knots across the edge.
  std::array<Point, 3> poles_at(const double* knots, const KnotDepths& new_depths) const;
};

/// Where an edge lies on a face.
struct SidePlace {
  SidePlace(const Eigen::Vector2d& from, const Eigen::Vector2d& to)
      : axis(from.y() == to.y() ? 0 : 1),
        at_start(from[1 - axis] == 0),
        start(from[axis]),
        end(to[axis]) {}

  KnotDepths depths(const Spline& spline) const {
    const Knots& across = spline.knots[1 - axis];
    const auto depth = [&](int k) {
      return at_start ? across.values[across.degree + k]
                      : across.values.back() - across.values[across.pole_count() - k];
    };
    return {depth(1), depth(2)};
  }

  /// Of pole `i` along the side, in a row counted from it.
  std::size_t index(const Spline& spline, int i, int row) const {
    const int line = at_start ? row : spline.knots[1 - axis].pole_count() - 1 - row;
    return axis == 0 ? spline.index(i, line) : spline.index(line, i);
  }

  int axis;
  bool at_start;
  double start;
  double end;
};

struct EdgeSide {
  const Spline& spline;
  SidePlace place;
};

Strip exact_strip(const Spline& spline, const SidePlace& place, int rows);

/// A strip for each of an edge's one or two splines. They meet as exactly as the splines do.
std::vector<Strip> light_strips(const std::vector<EdgeSide>& sides, Join join, int rows,
                                const Leeway& leeway, double noise);

/// Whether two strips agree in their first so many curves.
bool strips_agree(const Strip& a, const Strip& b, int curves, double noise);

/// The rows along opposite sides must not overlap, and below degree 3 there is little to gain.
/// Knots that are no dyadic fractions would be rounded on their way into a neighbour's parameters.
bool can_lighten(const Spline& spline, int rows);

/// How far each pole of neighbouring curves may move: a share of `distance`, or less where they
/// crowd.
PoleRows allowances_of(const Bundle& curves, double distance, double share);

/// The knots and pins from which an approximation starts.
struct Demands {
  Knots knots;
  Pins pins;
};

/// Vertices of the mesh lie at the whole numbers.
Demands least_demands(const Knots& knots, Pinned pinned, int rows);

}  // namespace fairshell
