// Linear maps between the poles of polynomial curves. Each row is the value of a blossom: the
// symmetric multi-affine form that a Bézier or B-spline pole is of its knots (Ramshaw).
#pragma once

#include "fairshell/patches/bezier.hpp"

namespace fairshell {

/// Takes the poles of one curve to those of another: a row for each new pole, and a column for each
/// old one. It never allocates.
using PoleMap = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor,
                              max_degree + 1, max_degree + 1>;

/// From a Bézier curve to the same curve in another degree. Lowering keeps the ends, and is exact
/// if the curve has the lower degree.
const PoleMap& degree_change(int from, int to);

/// From a Bézier curve over [from, to] to the `degree` + 1 B-spline poles over a span. `knots` are
/// the 2 `degree` nearest to the span.
PoleMap bezier_to_spline(int degree, double from, double to, const double* knots);

/// The way back, for any [from, to] within the span.
PoleMap spline_to_bezier(int degree, const double* knots, double from, double to);

/// From a Bézier curve over [from, to] to its part over [part_from, part_to].
PoleMap bezier_to_part(int degree, double from, double to, double part_from, double part_to);

}  // namespace fairshell
