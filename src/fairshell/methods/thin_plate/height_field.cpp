// Chooses the grid for scattered heights and puts the parts of the field together. The plane of
// least squares is taken out first, so that a slope costs no digits. The grid follows the samples'
// mean spacing, never their closest pair, and is halved while that is cheap and relieves crowding,
// or if the limit cannot be brought to the samples on it. Details then meet the samples that only
// pulled by springs. Under tension the grid is also halved, while that is cheap, until it shows how
// the plate bends round each sample.
#include "fairshell/methods/thin_plate/height_field.hpp"

#include "fairshell/methods/thin_plate/energy.hpp"
#include "fairshell/methods/thin_plate/sample_constraints.hpp"
#include "fairshell/numerics/quadratic_forms.hpp"
#include "fairshell/numerics/sparse_algebra.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell::thin_plate {
namespace {

/// Even a handful of samples gets a grid on which the discrete energy is near the true one.
constexpr int min_cells_along = 32;
/// A grid of so many cells costs little, and is preferred to details.
constexpr int cheap_cells = 30'000;
/// Roughly how far a spline strays from the limit over the same knots, for a unit force at one.
constexpr double deviation_per_force = 0.006;
/// Of the diagonal.
constexpr double default_tolerance = 1e-4;
/// Narrower cells would come near a CAD kernel's own tolerance.
constexpr double max_cells_along = 1e6;
/// Of the smoothing length. Shorter waves are all but removed, so finer cells would add only knots.
constexpr double cells_per_wavelength = 12;
/// In radians per cell. Springs any weaker would be lost in the rounding of the energy.
constexpr double least_frequency = 1e-3;
/// Of the diagonal: a fifth of the 1e-9 to which the face is promised to meet the samples.
constexpr double detail_precision = 2e-10;
/// In cells. The first detail spreads over a cell of level 0, but no further than this, to stay
/// local.
constexpr int widest_first_margin = 8;
/// Of the samples' mean spacing. At a tension of a half, stretching and bending weigh the same in
/// a feature of this length.
constexpr double tension_length = 0.04;
/// Of the range of heights, in one cell. A spline overshoots by about a third of such a rise.
constexpr double steepest_rise = 0.3;

Places places_of(const std::vector<Point>& points, const Footprint& footprint,
                 const GridPlan& plan) {
  Places places;
  places.reserve(points.size());
  for (const Point& point : points) places.push_back(plan.place(footprint.parameters(point)));
  return places;
}

Eigen::Vector3d trend_of(const std::vector<Point>& points, const Footprint& footprint) {
  Eigen::Matrix3d products = Eigen::Matrix3d::Zero();
  Eigen::Vector3d sums = Eigen::Vector3d::Zero();
  for (const Point& point : points) {
    const Eigen::Array2d at = footprint.parameters(point);
    const Eigen::Vector3d basis(1, at.x(), at.y());
    for (int k = 0; k < 9; ++k) products(k) += basis[k % 3] * basis[k / 3];
    sums += (point.z() - points[0].z()) * basis;
  }
  solve_normal_equations(products, sums);
  return {sums[0] + points[0].z(), sums[1], sums[2]};
}

/// The force at a knot that a cheap spline still follows to the tolerance.
double affordable_force(const GridPlan& plan, double tolerance) {
  double force = tolerance / deviation_per_force;
  for (double cells = 4 * plan.cells.cast<double>().prod(); cells <= cheap_cells; cells *= 4)
    force *= 4;
  return force;
}

int crowded_count(const ScatteredData& data) {
  int count = 0;
  for (int k = 0; k < data.stiffness.size(); ++k) count += data.stiffness[k] == rigid ? 0 : 1;
  return count;
}

class HeightFitter {
 public:
  HeightFitter(const std::vector<Point>& points, const Footprint& footprint,
               const HeightOptions& options)
      : points_(points),
        scheme_(options.scheme),
        smoothing_(options.smoothing),
        spacing_(footprint.spacing(static_cast<int>(points.size()))),
        tension_(options.tension / (1 - options.tension) / std::pow(tension_length * spacing_, 2)),
        steepest_(steepest_rise * bounding_box(points).sizes().z()),
        diagonal_(bounding_box(points).diagonal().norm()),
        tolerance_(options.tolerance.value_or(default_tolerance * diagonal_)),
        heights_(points.size()) {
    field_.footprint = footprint;
    field_.trend = trend_of(points, footprint);
    for (int k = 0; k < heights_.size(); ++k) {
      heights_[k] = points[k].z() - field_.trend_at(footprint.parameters(points[k]));
    }
  }

  HeightField fit(const Progress& progress) {
    ScatteredData data = first_grid();
    std::optional<ScatteredFit> fit;
    Progress share = progress.part(0, 0.8);
    while (!(fit = fit_scattered(data, scheme_, tolerance_, share))) {
      data = on_grid(cell_size(data) / 2);
      share = share.part(1, 1);
    }
    field_.plan = data.plan;
    field_.fit = std::move(*fit);
    if (smoothing_ == 0) add_details(data, progress.part(0.8, 1));
    return std::move(field_);
  }

 private:
  double cell_size(const ScatteredData& data) const {
    return field_.footprint.size.maxCoeff() / data.plan.cells.maxCoeff();
  }

  ScatteredData on_grid(double cell) const {
    ScatteredData data{plan_grid(field_.footprint, cell), {}, heights_, {}};
    data.places = places_of(points_, field_.footprint, data.plan);
    data.tension = tension_ * std::pow(cell_size(data), 2);
    if (smoothing_ == 0) {
      data.stiffness = interpolating_stiffness(data.places);
      if (data.tension > resolved_tension) {
        soften_steep_pairs(data.places, heights_, steepest_, data.stiffness);
      }
      data.max_force =
          affordable_force(data.plan, std::max(tolerance_, default_tolerance * diagonal_));
      return data;
    }
    // A wave keeps the fraction 1 / (1 + its energy / stiffness per cell) of its height.
    const double frequency = std::max(2 * pi * cell_size(data) / smoothing_, least_frequency);
    const auto [bending, stretching] = Elasticity::in_tension(data.tension);
    const double energy = bending * std::pow(frequency, 4) + stretching * std::pow(frequency, 2);
    const double density = heights_.size() / data.plan.cells.cast<double>().prod();
    data.stiffness = smoothing_stiffness(data.places, energy / density);
    return data;
  }

  /// Two cells to the samples' spacing, or more where that is cheap and relieves most crowding.
  ScatteredData first_grid() const {
    double cell = std::max(spacing_ / 2, smoothing_ / cells_per_wavelength);
    cell = std::min(cell, field_.footprint.size.maxCoeff());
    while (field_.footprint.size.maxCoeff() / cell < min_cells_along) cell /= 2;
    ScatteredData data = on_grid(cell);
    while (smoothing_ == 0 && data.tension > resolved_tension &&
           4 * data.plan.cells.prod() <= cheap_cells) {
      data = on_grid(cell /= 2);
    }
    while (smoothing_ == 0 && crowded_count(data) > 0 &&
           4 * data.plan.cells.prod() <= cheap_cells) {
      ScatteredData finer = on_grid(cell /= 2);
      if (2 * crowded_count(finer) > crowded_count(data)) break;
      data = std::move(finer);
    }
    return data;
  }

  void add_details(const ScatteredData& data, const Progress& progress) {
    field_.crowded_samples = crowded_count(data);
    if (field_.crowded_samples == 0) return;
    const int level = field_.fit.level;
    const double cells_along = data.plan.subdivided(level).cells.maxCoeff();
    DetailOptions options;
    options.first_margin = level == 0 ? 0 : std::min(widest_first_margin, 1 + (1 << level));
    options.max_levels = 1 + static_cast<int>(std::log2(max_cells_along / cells_along));
    options.precision = detail_precision * diagonal_;
    options.tension = data.tension;
    options.steepest = steepest_;
    Eigen::VectorXd misses = field_.misses_at(points_);
    field_.details = fit_details(subdivided(data.places, level), misses, options, progress);
  }

  const std::vector<Point>& points_;
  ThinPlateScheme scheme_;
  double smoothing_;
  double spacing_;
  /// The ratio of stretching to bending energy over cells of one model unit.
  double tension_;
  double steepest_;
  double diagonal_;
  double tolerance_;
  /// Above the trend.
  Eigen::VectorXd heights_;
  HeightField field_;
};

}  // namespace

Eigen::VectorXd HeightField::heights_at(const std::vector<Point>& points) const {
  Places places = places_of(points, footprint, plan.subdivided(fit.level));
  const Eigen::Map<const Eigen::VectorXd> coefficients(fit.spline.data(), fit.spline.size());
  Eigen::VectorXd heights =
      apply_rows(spline_rows(places, fit.spline.rows(), fit.spline.cols()), coefficients);
  for (const Detail& detail : details) {
    heights += apply_rows(spline_rows(places, detail.knots), detail.coefficients);
    places = subdivided(std::move(places), 1);
  }
  for (int k = 0; k < heights.size(); ++k) heights[k] += trend_at(footprint.parameters(points[k]));
  return heights;
}

Eigen::VectorXd HeightField::misses_at(const std::vector<Point>& points) const {
  Eigen::VectorXd misses = heights_at(points);
  for (int k = 0; k < misses.size(); ++k) misses[k] = points[k].z() - misses[k];
  return misses;
}

HeightField fit_heights(const std::vector<Point>& points, const Footprint& footprint,
                        const HeightOptions& options, const Progress& progress) {
  return HeightFitter(points, footprint, options).fit(progress);
}

}  // namespace fairshell::thin_plate
