// The limit of each scheme, and control points through given values (Weimer and Warren 1998,
// section 5.1).
#pragma once

#include "fairshell/methods/thin_plate/grid.hpp"
#include "fairshell/options.hpp"
#include "fairshell/support/progress.hpp"

namespace fairshell::thin_plate {

/// A spline through the limit at some knots strays furthest from it between the knots of the next
/// level, by less than this times its distance at them.
inline constexpr double sampling_allowance = 1.5;

/// A hopeful estimate of the levels still needed. Each brings a spline three to six times nearer.
int levels_needed(double deviation, double tolerance);

/// One level. A grid too small for the local rules takes an exact step.
Grid subdivide(const Grid& control, ThinPlateScheme scheme, const Progress& progress = {});

/// The limit surface at the knots of a level, which is at least 1. The exact scheme has no local
/// interpolation matrix, so its limit is extrapolated from the last two levels.
Grid limit_values(Grid control, ThinPlateScheme scheme, int level, const Progress& progress = {});

/// Equation (16) with a local interpolation matrix: for the exact scheme, one step toward it.
Grid control_points_near(const Grid& values, ThinPlateScheme scheme);

struct LimitSurface {
  Grid control;
  /// As limit_values() gives them.
  Grid values;
};

/// Equation (16): the control points whose limit is within `precision` of the values at the knots,
/// or as near as rounding allows, and that limit at a level.
LimitSurface limit_through(const Grid& values, ThinPlateScheme scheme, int level, double precision,
                           const Progress& progress = {});

}  // namespace fairshell::thin_plate
