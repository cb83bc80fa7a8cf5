// Where the curves and surfaces of any shape are less smooth than elsewhere. Open CASCADE's own
// intervals lose the knots of a range that runs across the end of a period.
#pragma once

#include <vector>

#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>

namespace fairshell {

struct ParameterRange {
  double first = 0;
  double last = 0;
};

/// A smoothness that no knot has: more than Open CASCADE's highest degree.
inline constexpr int at_every_knot = 26;

/// The ends of the range, and between them the knots at which fewer than `smoothness` derivatives
/// are sure to be continuous. The curve may be null.
std::vector<double> breaks_of(const Handle(Geom_Curve) & curve, ParameterRange range,
                              int smoothness);
std::vector<double> breaks_of(const Handle(Geom_Surface) & surface, int axis, ParameterRange range,
                              int smoothness);

}  // namespace fairshell
