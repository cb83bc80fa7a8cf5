// The rows of poles along an edge, and their approximation with fewer knots.
#pragma once

#include <vector>

#include "fairshell/layout/knot_removal.hpp"
#include "fairshell/layout/leeway.hpp"

namespace fairshell {

/// The two rows of poles along an edge of a face, in the face's own parameter. They give the edge's
/// curve and the derivative across it.
struct Strip {
  Bundle rows;
  /// That of the first span across the edge.
  double width = 0;
  bool is_exact = true;
};

/// Where an edge lies on a face.
struct SidePlace {
  SidePlace(const Eigen::Vector2d& from, const Eigen::Vector2d& to)
      : axis(from.y() == to.y() ? 0 : 1),
        at_start(from[1 - axis] == 0),
        start(from[axis]),
        end(to[axis]) {}

  double width(const Spline& spline) const {
    const Knots& across = spline.knots[1 - axis];
    return at_start ? across.values[across.degree + 1]
                    : across.values.back() - across.values[across.pole_count() - 1];
  }

  /// Of pole `i` along the side, in row 0 or 1 from it.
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

Strip exact_strip(const Spline& spline, const SidePlace& place);

/// A strip for each of an edge's one or two splines. They meet as exactly as the splines do.
std::vector<Strip> light_strips(const std::vector<EdgeSide>& sides, Join join, const Leeway& leeway,
                                double noise);

/// Whether two strips agree in their first so many curves.
bool strips_agree(const Strip& a, const Strip& b, int curves, double noise);

/// Below degree 3 the rows along opposite sides may overlap, and there is little to gain. Knots
/// that are no dyadic fractions would be rounded on their way into a neighbour's parameters.
bool can_lighten(const Spline& spline);

/// How far each pole of neighbouring curves may move: a share of `distance`, or less where they
/// crowd.
PoleRows allowances_of(const Bundle& curves, double distance, double share);

/// The knots and pins from which an approximation starts.
struct Demands {
  Knots knots;
  Pins pins;
};

/// Vertices of the mesh lie at the whole numbers.
Demands least_demands(const Knots& knots, Pinned pinned);

}  // namespace fairshell
