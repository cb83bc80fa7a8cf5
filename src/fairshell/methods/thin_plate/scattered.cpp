// Finds a spline that passes through the samples and lies within the tolerance of a limit surface
// of the scheme. First comes the bicubic of least discrete energy through the samples. Its values
// at the knots give the control points, and those a limit. If that bicubic is too far from the
// limit, finer splines through the limit are tried, level by level. These miss the samples
// slightly, so the control points are corrected by the plate through the misses, and the last small
// rest is added to the spline alone.
#include "fairshell/methods/thin_plate/scattered.hpp"

#include "fairshell/methods/thin_plate/energy.hpp"
#include "fairshell/methods/thin_plate/limit.hpp"
#include "fairshell/methods/thin_plate/multigrid.hpp"
#include "fairshell/methods/thin_plate/sample_constraints.hpp"

namespace fairshell::thin_plate {
namespace {

/// Of the residual of the first plate, which decides the shape: well below any usual tolerance.
constexpr double plate_reduction = 1e-7;
/// The same for a correction, whose error the next one takes up.
constexpr double correction_reduction = 1e-3;
/// Each costs a whole solve. Samples that are overloaded after these only cost a finer level.
constexpr int most_softenings = 2;
/// Of the tolerance: how far the limit may miss the first plate's values.
constexpr double limit_share = 0.1;
/// Of the tolerance. A change this small goes to the spline alone.
constexpr double negligible_rest = 0.05;
/// Of the tolerance. If more is left, a finer level will not help, and the grid is too coarse.
constexpr double largest_rest = 0.25;
/// Corrections end once one leaves this much of the rest before it.
constexpr double stalled_rest = 0.8;

SampleConstraints constraints_at(const ScatteredData& data, int level) {
  const Places places = subdivided(data.places, level);
  const Eigen::Array2i knots = data.plan.subdivided(level).knots();
  return {places, spline_rows(places, knots.x(), knots.y()), data.stiffness};
}

/// The exact scheme's basis functions are global, so the bicubic ones stand in for them.
class CoarsePlate {
 public:
  explicit CoarsePlate(const ScatteredData& data)
      : knots_(data.plan.knots()),
        elasticity_(Elasticity::in_tension(data.tension)),
        constraints_(constraints_at(data, 0)),
        preconditioner_(multigrid(as_grid(constraints_.knot_springs(), knots_.x()), elasticity_)) {}

  /// The spline of least discrete energy under the constraints, with these heights.
  Grid spline(const Eigen::VectorXd& heights, double reduction, const Progress& progress) const {
    StoppingRule stop;
    stop.reduction = reduction;
    const IterativeSolution plate = constraints_.minimise(
        heights, energy_map(knots_.x(), knots_.y(), elasticity_), preconditioner_, stop, progress);
    if (!plate.converged) {
      throw Error(ErrorCode::solver_failed,
                  "the plate did not settle on the samples; try smoothing");
    }
    return as_grid(plate.x, knots_.x());
  }

 private:
  Eigen::Array2i knots_;
  Elasticity elasticity_;
  SampleConstraints constraints_;
  LinearMap preconditioner_;
};

class ScatteredFitter {
 public:
  ScatteredFitter(ScatteredData& data, ThinPlateScheme scheme, double tolerance)
      : data_(data), scheme_(scheme), tolerance_(tolerance), plate_(data) {}

  std::optional<ScatteredFit> fit(const Progress& progress) {
    fit_first_plate(progress.part(0, 0.6));
    check_subdivided_size(fit_.spline, 1, tolerance_);
    LimitSurface limit = limit_through(values_at_knots(fit_.spline), scheme_, 1,
                                       limit_share * tolerance_, progress.part(0.6, 0.8));
    fit_.control = std::move(limit.control);
    measure(limit.values);

    while (!(fit_.deviation <= tolerance_)) {
      ++fit_.level;
      check_subdivided_size(fit_.control, fit_.level + levels_needed(fit_.deviation, tolerance_),
                            tolerance_);
      const double done = 1 - 0.2 / fit_.level;
      if (!fit_level(progress.part(done, done))) return std::nullopt;
    }
    return std::move(fit_);
  }

 private:
  void fit_first_plate(const Progress& progress) {
    for (int round = 0;; ++round) {
      fit_.spline =
          plate_.spline(data_.heights, plate_reduction, progress.part(round == 0 ? 0 : 1, 1));
      if (round == most_softenings || !soften_overloaded_samples()) return;
      plate_ = CoarsePlate(data_);
    }
  }

  /// Close samples that disagree bend the plate hard, and a few would force a fine level on all.
  bool soften_overloaded_samples() {
    const Grid forces = knot_energies(fit_.spline);
    std::vector<int> overloaded;
    for (int k = 0; k < data_.stiffness.size(); ++k) {
      const Knot cell = cell_of(data_.places[k]);
      const double force = largest_magnitude(forces.block(cell.i - 1, cell.j - 1, 4, 4));
      if (data_.stiffness[k] == rigid && force > data_.max_force) overloaded.push_back(k);
    }
    return soften_close_samples(data_.places, overloaded, data_.stiffness);
  }

  /// Given the limit at the next level.
  void measure(const Grid& limit) {
    const GridPlan plan = data_.plan.subdivided(fit_.level + 1);
    const Grid distances = values_at_knots(fit_.spline, limit.rows()) - limit;
    fit_.deviation =
        sampling_allowance * largest_magnitude(distances.block(
                                 plan.margin, plan.margin, plan.cells.x() + 1, plan.cells.y() + 1));
  }

  /// Follows the limit with a spline of the current level. If that is near enough, moves the
  /// control points until it misses the samples by next to nothing, and then the spline by the
  /// rest. False if the rest stays large.
  bool fit_level(const Progress& progress) {
    std::optional<SampleConstraints> constraints;
    for (double previous = rigid;;) {
      const Grid limit = limit_values(fit_.control, scheme_, fit_.level + 1, progress);
      fit_.spline = spline_through(old_knots(limit));
      measure(limit);
      if (fit_.deviation > tolerance_) return true;

      if (!constraints) constraints = constraints_at(data_, fit_.level);
      Eigen::VectorXd misses = data_.heights - constraints->heights_of(as_vector(fit_.spline));
      const Eigen::VectorXd change = constraints->least_change(misses);
      const double largest = change.lpNorm<Eigen::Infinity>();
      if (largest <= negligible_rest * tolerance_ || !(largest < stalled_rest * previous)) {
        as_vector(fit_.spline) += change;
        measure(limit);
        return fit_.deviation <= tolerance_ || largest <= largest_rest * tolerance_;
      }
      previous = largest;
      for (int k = 0; k < misses.size(); ++k) {
        if (data_.stiffness[k] != rigid) misses[k] = 0;
      }
      fit_.control += control_points_near(
          values_at_knots(plate_.spline(misses, correction_reduction, progress)), scheme_);
    }
  }

  ScatteredData& data_;
  ThinPlateScheme scheme_;
  double tolerance_;
  CoarsePlate plate_;
  ScatteredFit fit_;
};

}  // namespace

std::optional<ScatteredFit> fit_scattered(ScatteredData& data, ThinPlateScheme scheme,
                                          double tolerance, const Progress& progress) {
  if (data.tension > 0) {
    return ScatteredFit{{}, CoarsePlate(data).spline(data.heights, plate_reduction, progress)};
  }
  return ScatteredFitter(data, scheme, tolerance).fit(progress);
}

}  // namespace fairshell::thin_plate
