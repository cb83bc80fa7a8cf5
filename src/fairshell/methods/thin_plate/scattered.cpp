#include "fairshell/methods/thin_plate/scattered.hpp"

#include "fairshell/methods/thin_plate/energy.hpp"
#include "fairshell/methods/thin_plate/limit.hpp"
#include "fairshell/methods/thin_plate/multigrid.hpp"
#include "fairshell/methods/thin_plate/ties.hpp"

namespace fairshell::thin_plate {
namespace {

Ties ties_at(const ScatteredData& data, int level) {
  const Places places = subdivided(data.places, level);
  const Eigen::Array2i knots = data.plan.subdivided(level).knots();
  return {places, spline_rows(places, knots.x(), knots.y()), data.stiffness};
}

/// The exact scheme's basis functions are global, so the bicubic ones stand in for them.
class CoarsePlate {
 public:
  explicit CoarsePlate(const ScatteredData& data)
      : knots_(data.plan.knots()),
        ties_(ties_at(data, 0)),
        preconditioner_(multigrid(ties_.knot_springs().reshaped(knots_.x(), knots_.y()))) {}

  /// The spline of least discrete energy that is tied to these heights.
  Grid spline(const Eigen::VectorXd& heights, double reduction, const Progress& progress) const {
    StoppingRule stop;
    stop.reduction = reduction;
    const IterativeSolution plate =
        ties_.settle(heights, energy_map(knots_.x(), knots_.y()), preconditioner_, stop, progress);
    if (!plate.converged) {
      throw Error(ErrorCode::solver_failed,
                  "the plate did not settle on the samples; try smoothing");
    }
    return plate.x.reshaped(knots_.x(), knots_.y());
  }

 private:
  Eigen::Array2i knots_;
  Ties ties_;
  LinearMap preconditioner_;
};

class ScatteredFitter {
 public:
  ScatteredFitter(ScatteredData& data, ThinPlateScheme scheme, double tolerance)
      : data_(data), scheme_(scheme), tolerance_(tolerance), plate_(data) {}

  std::optional<ScatteredFit> fit(const Progress& progress) {
    settle(progress.part(0, 0.6));
    check_subdivided_size(fit_.spline, 1, tolerance_);
    LimitSurface limit = limit_through(values_at_knots(fit_.spline), scheme_, 1, tolerance_ / 10,
                                       progress.part(0.6, 0.8));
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
  void settle(const Progress& progress) {
    for (int round = 0;; ++round) {
      fit_.spline = plate_.spline(data_.heights, 1e-7, progress.part(round == 0 ? 0 : 1, 1));
      if (round == 2 || !loosen_strained_samples()) return;
      plate_ = CoarsePlate(data_);
    }
  }

  /// Close samples that disagree bend the plate hard, and a few would force a fine level on all.
  bool loosen_strained_samples() {
    const Grid forces = knot_energies(fit_.spline).abs();
    std::vector<int> strained;
    for (int k = 0; k < data_.stiffness.size(); ++k) {
      const Knot cell = cell_of(data_.places[k]);
      const double force = forces.block<4, 4>(cell.i - 1, cell.j - 1).maxCoeff();
      if (data_.stiffness[k] == rigid && force > data_.max_force) strained.push_back(k);
    }
    return loosen_close_samples(data_.places, strained, data_.stiffness);
  }

  /// Given the limit at the next level.
  void measure(const Grid& limit) {
    const GridPlan plan = data_.plan.subdivided(fit_.level + 1);
    const Grid distances = (values_at_knots(fit_.spline, limit.rows()) - limit).abs();
    fit_.deviation =
        sampling_allowance *
        distances.block(plan.margin, plan.margin, plan.cells.x() + 1, plan.cells.y() + 1)
            .maxCoeff();
  }

  /// Follows the limit with a spline of the current level. If that is near enough, moves the
  /// control points until it misses the samples by next to nothing, and then the spline by the
  /// rest. False if the rest stays large.
  bool fit_level(const Progress& progress) {
    std::optional<Ties> ties;
    for (double previous = rigid;;) {
      const Grid limit = limit_values(fit_.control, scheme_, fit_.level + 1, progress);
      fit_.spline = spline_through(old_knots(limit));
      measure(limit);
      if (fit_.deviation > tolerance_) return true;

      if (!ties) ties = ties_at(data_, fit_.level);
      Eigen::VectorXd misses = data_.heights - ties->heights_of(fit_.spline.reshaped());
      const Eigen::VectorXd change = ties->least_change(misses);
      const double largest = change.lpNorm<Eigen::Infinity>();
      if (largest <= tolerance_ / 20 || !(largest < 0.8 * previous)) {
        fit_.spline.reshaped() += change.array();
        measure(limit);
        return fit_.deviation <= tolerance_ || largest <= tolerance_ / 4;
      }
      previous = largest;
      misses = (data_.stiffness.array() == rigid).select(misses, 0);
      fit_.control +=
          control_points_near(values_at_knots(plate_.spline(misses, 1e-3, progress)), scheme_);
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
  return ScatteredFitter(data, scheme, tolerance).fit(progress);
}

}  // namespace fairshell::thin_plate
