#include "fairshell/methods/thin_plate/limit.hpp"

#include <cmath>
#include <limits>

#include "fairshell/methods/thin_plate/exact_scheme.hpp"
#include "fairshell/methods/thin_plate/masks.hpp"

namespace fairshell::thin_plate {
namespace {

/// Stands in for the exact scheme's interpolation matrix: 1 + (δu² + δv²) / 8 + γ δu² δv². The
/// eighth is right for long waves on average over their directions, and γ for the chequerboard.
const Masks& exact_limit_masks() {
  static const Masks masks = [] {
    const Eigen::Vector4d same(1, 0, 1, 0);
    const Eigen::Vector4d bend(0, 0, -2, 1);
    const Eigen::Matrix4d mixed = same * bend.transpose();
    return Masks{{1, 1, 1},
                 same * same.transpose() + (mixed + mixed.transpose()) / 8 +
                     0.044 * bend * bend.transpose()};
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
  old_knots(spread) = rest;
  return values + spread;
}

}  // namespace

int levels_needed(double deviation, double tolerance) {
  const double levels = std::ceil(std::log(deviation / tolerance) / std::log(6));
  return levels < 30 ? static_cast<int>(levels) : 30;
}

Grid subdivide(const Grid& control, ThinPlateScheme scheme, const Progress& progress) {
  const Masks& rules = scheme == ThinPlateScheme::local ? narrow_rules() : wide_rules();
  if (scheme != ThinPlateScheme::exact && rules.fit(control)) return rules(control);
  return subdivide_exactly(control, 1e-4, progress);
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

// The masks are dominated by their centres, with eigenvalues from about 1/3 to 1.
Grid control_points_near(const Grid& values, ThinPlateScheme scheme) {
  const Masks& masks = limit_masks(scheme).fit(values) ? limit_masks(scheme) : exact_limit_masks();
  const double precision =
      (&masks == &exact_limit_masks() ? 1e-9 : 1e-14) * values.abs().maxCoeff();
  Grid control = values;
  for (int round = 0; round < 100; ++round) {
    const Grid miss = values - masks(control);
    if (miss.abs().maxCoeff() <= precision) break;
    control += 1.35 * miss;
  }
  return control;
}

LimitSurface limit_through(const Grid& values, ThinPlateScheme scheme, int level, double precision,
                           const Progress& progress) {
  LimitSurface limit{control_points_near(values, scheme), {}};
  for (double previous = std::numeric_limits<double>::infinity();;) {
    limit.values = limit_values(limit.control, scheme, level, progress.part(0, 0));
    const Grid miss = values - old_knots(limit.values, level);
    const double worst = miss.abs().maxCoeff();
    if (worst <= precision || !(worst < 0.9 * previous)) break;
    limit.control += control_points_near(miss, scheme);
    previous = worst;
  }
  progress.report(1);
  return limit;
}

}  // namespace fairshell::thin_plate
