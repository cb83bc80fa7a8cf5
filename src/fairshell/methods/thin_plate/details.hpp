// Samples too crowded for the grid are met at finer levels, where only the knots near them exist.
#pragma once

#include <vector>

#include "fairshell/methods/thin_plate/lattice.hpp"
#include "fairshell/support/progress.hpp"

namespace fairshell::thin_plate {

/// A spline that is zero away from its knots.
struct Detail {
  KnotSet knots;
  Eigen::VectorXd coefficients;
};

/// At this ratio of stretching to bending, a cell is half as wide as the length over which a plate
/// in tension forgets a slope, so that finer cells show nothing new.
inline constexpr double resolved_tension = 0.25;

struct DetailOptions {
  /// How many cells the first detail spreads beyond its samples, or 0 to leave that level empty.
  int first_margin = 0;
  int max_levels = 0;
  /// A sample missed by less is met.
  double precision = 0;
  /// As ScatteredData::tension, at the first level.
  double tension = 0;
  /// As soften_steep_pairs() takes it, at the levels whose tension is above `resolved_tension`.
  double steepest = 0;
};

/// One detail for each level, from that of the places on. Each is the clamped plate of least
/// energy that takes up what it can of the `misses`, and is subtracted from them.
std::vector<Detail> fit_details(Places places, Eigen::VectorXd& misses, DetailOptions options,
                                const Progress& progress = {});

}  // namespace fairshell::thin_plate
