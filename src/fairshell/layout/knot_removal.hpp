// Approximating a bundle of spline curves with as few of their knots as will do.
#pragma once

#include <vector>

#include "fairshell/layout/spline.hpp"

namespace fairshell {

/// A row for each pole of the curves in a bundle.
using PoleRows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// Curves with the same knots. Each takes three columns.
struct Bundle {
  Knots knots;
  PoleRows poles;
};

/// Writes the pole that the curves have at some knots, as many as the degree. It is a true pole if
/// those follow one another in a knot vector that holds the curves.
void write_pole(const Bundle& curves, const double* knots, double* pole);

/// The same curves over more knots, or their part over fewer spans.
Bundle refined(const Bundle& curves, const Knots& knots);

/// The fewest knots that hold the splines of both. The degrees must agree.
Knots united(const Knots& a, const Knots& b);

/// What an approximation keeps exactly.
struct Pins {
  /// So many poles at both ends.
  int ends = 2;
  /// By their numbers, in order.
  std::vector<int> poles;
  std::vector<double> parameters;
};

/// The nearest curves over some of their knots. The result is linear in the curves, so it keeps
/// every linear relation among them. Pins hold only if there are enough knots.
Bundle approximated(const Bundle& curves, const Knots& knots, const Pins& pins);

/// Adds knots of the curves to `least` until approximated() holds the pins and moves no pole by
/// more than its allowance. That has a column for each curve. `noise` is the size of rounding.
Knots sufficient_knots(const Bundle& curves, Knots least, const Pins& pins,
                       const PoleRows& allowances, double noise);

}  // namespace fairshell
