// An interpolation matrix I takes control points to the limit surface at their knots. A local
// scheme has one exactly, as a set of masks. The exact scheme has only an approximate one, whose
// error falls fourfold with each level, so Richardson extrapolation over two levels removes most of
// it. The other way, from values to control points, is Richardson iteration on I, inside a loop
// that corrects for what the true limit still misses.
#include "fairshell/methods/thin_plate/limit.hpp"

#include <array>
#include <cmath>
#include <limits>

#include "fairshell/methods/thin_plate/exact_scheme.hpp"
#include "fairshell/methods/thin_plate/masks.hpp"

namespace fairshell::thin_plate {
namespace {

/// The γ of exact_limit_masks().
constexpr double chequerboard_weight = 0.044;
/// A level brings a spline at most about this many times nearer to the limit.
constexpr double best_gain_per_level = 6;
/// Far beyond any grid that fits in memory, and safe to shift an int by.
constexpr int most_levels = 30;
/// Of the difference from bicubic subdivision, which is itself a small part of the heights.
constexpr double exact_step_precision = 1e-4;
/// The masks' eigenvalues lie from about 1/3 to 1, so any factor below 2 converges, and the best is
/// near 1.5.
constexpr double relaxation = 1.35;
/// Each about halves the miss, so 60 reach rounding.
constexpr int most_relaxations = 100;
/// Of the largest value: rounding.
constexpr double true_masks_precision = 1e-14;
/// Likewise, but far below the masks' own error already.
constexpr double approximate_masks_precision = 1e-9;
/// A correction that leaves more of the miss than this has reached the noise of the solves.
constexpr double stalled_correction = 0.9;

/// Stands in for the exact scheme's interpolation matrix: 1 + (δu² + δv²) / 8 + γ δu² δv². The
/// eighth is right for long waves on average over their directions, and γ for the chequerboard.
const Masks& exact_limit_masks() {
  static const Masks masks = [] {
    constexpr std::array<double, 4> same{1, 0, 1, 0};
    constexpr std::array<double, 4> bend{0, 0, -2, 1};
    std::vector<double> triangle;
    for (int a = 0; a < 4; ++a) {
      for (int b = 0; b <= a; ++b) {
        triangle.push_back(same[a] * same[b] + (same[a] * bend[b] + bend[a] * same[b]) / 8 +
                           chequerboard_weight * bend[a] * bend[b]);
      }
    }
    return symmetric_masks({1, 1, 1}, triangle);
  }();
  return masks;
}

const Masks& limit_masks(ThinPlateScheme scheme) {
  if (scheme == ThinPlateScheme::exact) return exact_limit_masks();
  static const Masks narrow = interpolation_masks(narrow_rules());
  static const Masks wide = interpolation_masks(wide_rules());
  return scheme == ThinPlateScheme::local ? narrow : wide;
}

/// The stand-in's error falls fourfold with each level.
Grid extrapolated_limit(const Grid& coarse, const Grid& fine) {
  Grid values = exact_limit_masks()(fine);
  const Grid rest = (old_knots(values) - exact_limit_masks()(coarse)) / 3;
  Grid spread = refined_spline(rest);
  set_old_knots(spread, rest);
  return values + spread;
}

}  // namespace

int levels_needed(double deviation, double tolerance) {
  const double levels = std::ceil(std::log(deviation / tolerance) / std::log(best_gain_per_level));
  return levels < most_levels ? static_cast<int>(levels) : most_levels;
}

Grid subdivide(const Grid& control, ThinPlateScheme scheme, const Progress& progress) {
  const Masks& rules = scheme == ThinPlateScheme::local ? narrow_rules() : wide_rules();
  if (scheme != ThinPlateScheme::exact && rules.fit(control)) return rules(control);
  return subdivide_exactly(control, exact_step_precision, progress);
}

Grid limit_values(Grid control, ThinPlateScheme scheme, int level, const Progress& progress) {
  const Masks& masks = limit_masks(scheme);
  Grid coarse;
  int reached = 0;
  for (; reached < level || !masks.fit(control); ++reached) {
    coarse.swap(control);
    control = subdivide(coarse, scheme, progress.part(0, 0));
  }
  progress.report(1);
  if (scheme == ThinPlateScheme::exact) return extrapolated_limit(coarse, control);
  const Grid values = masks(control);
  return old_knots(values, reached - level);
}

Grid control_points_near(const Grid& values, ThinPlateScheme scheme) {
  const Masks& masks = limit_masks(scheme).fit(values) ? limit_masks(scheme) : exact_limit_masks();
  const double precision =
      (&masks == &exact_limit_masks() ? approximate_masks_precision : true_masks_precision) *
      largest_magnitude(values);
  Grid control = values;
  for (int round = 0; round < most_relaxations; ++round) {
    const Grid miss = values - masks(control);
    if (largest_magnitude(miss) <= precision) break;
    control += relaxation * miss;
  }
  return control;
}

LimitSurface limit_through(const Grid& values, ThinPlateScheme scheme, int level, double precision,
                           const Progress& progress) {
  LimitSurface limit{control_points_near(values, scheme), {}};
  for (double previous = std::numeric_limits<double>::infinity();;) {
    limit.values = limit_values(limit.control, scheme, level, progress.part(0, 0));
    const Grid miss = values - old_knots(limit.values, level);
    const double worst = largest_magnitude(miss);
    if (worst <= precision || !(worst < stalled_correction * previous)) break;
    limit.control += control_points_near(miss, scheme);
    previous = worst;
  }
  progress.report(1);
  return limit;
}

}  // namespace fairshell::thin_plate
