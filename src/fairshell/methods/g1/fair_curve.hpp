// A fair curve through points: round through a regular polygon, straight through straight points,
// and in the plane of points that lie in one.
#pragma once

#include <array>
#include <vector>

#include "fairshell/types.hpp"

namespace fairshell::g1 {

struct Knot {
  Point position;
  /// Prescribed, with respect to a parameter that runs from 0 to 1 along each span. Zero if free.
  Vector derivative = Vector::Zero();
};

/// From one knot to the next: two cubics that meet C1 halfway, as an edge of the G1 space does.
/// These are its control points as a B-spline with a double knot at 1/2.
using Span = std::array<Point, 6>;

/// Spans join with equal derivatives. A closed curve has one from the last knot to the first.
std::vector<Span> fair_curve(std::vector<Knot> knots, bool closed);

/// The places of the points at which a polyline turns by more than `largest_turn`, other than as a
/// regular polygon does, or by half that and much more tightly than next to them. The points say
/// too little about the curve there, and a fair one bulges.
std::vector<int> kinks_of(const std::vector<Point>& points, bool closed, double largest_turn);

/// The derivative at a knot that the circle through it and its neighbours suggests, from the chords
/// that arrive and leave. It is slow enough that the shorter span does not double back.
Vector derivative_between(const Vector& arriving, const Vector& leaving);

}  // namespace fairshell::g1
