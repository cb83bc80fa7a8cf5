#include "fairshell/methods/catmull_clark/conversion/sector_cap.hpp"

#include <algorithm>

#include "fairshell/quality/folds.hpp"

namespace fairshell {
namespace {

/// A cap with parameters of its own is seldom nearer to the limit by more than this factor.
constexpr double gain_from_own_parameters = 8;

/// With more, a cap at equal parameters wrinkles, and from about 60 it folds.
constexpr int most_faces_at_equal_parameters = 16;

class SectorFitter {
 public:
  SectorFitter(FittedSector& sector, const CapConstraints& constraints, CapTables& tables)
      : sector_(sector), constraints_(constraints), tables_(tables) {
    sector.limit_samples.clear();
    sector.limit_samples.reserve(sector.limit.size());
    outer_.reserve(sector.limit.size());
    for (Rings& quad : sector.limit) {
      sector.limit_samples.push_back(quad.samples());
      outer_.push_back(outer_rows(quad.ring(0)));
    }
  }

  void fit_at_equal_parameters() {
    fit(CapGoal::nearness, [&](int i) { return nearest_net(outer_[i], sector_.limit_samples[i]); });
  }

  /// At tips and wide sectors the limit's parameters run so unevenly that a cap which follows them
  /// overshoots. This starts from the smoothest cap instead, and moves it to the nearest points of
  /// the limit unless that folds it. False if even the smoothest folds.
  bool fit_with_own_parameters() {
    fit(CapGoal::smoothness, [&](int i) { return smoothest_net(outer_[i]); });
    if (folds()) return false;
    std::vector<NetGrid> smoothest = sector_.nets;
    fit(CapGoal::nearness,
        [&](int i) { return nearest_net(outer_[i], nearest_limit_points(sector_, i)); });
    if (folds()) sector_.nets = std::move(smoothest);
    return true;
  }

  bool folds() const {
    return std::any_of(sector_.nets.begin(), sector_.nets.end(), [&](const NetGrid& net) {
      const std::array<Piece, 4> pieces = g1::pieces_of(moved_to(Point::Zero(), net));
      return has_fold({pieces.begin(), pieces.end()},
                      sector_.vertex == CapVertex::singular ? 1 : 0);
    });
  }

 private:
  template <class BestNet>
  void fit(CapGoal goal, const BestNet& best_net) {
    sector_.nets.resize(outer_.size());
    for (int i = 0; i < sector_.shape.faces; ++i) sector_.nets[i] = best_net(i);
    tables_.fit(sector_.shape, goal).join(sector_.nets, constraints_);
  }

  FittedSector& sector_;
  const CapConstraints& constraints_;
  CapTables& tables_;
  std::vector<NetGrid> outer_;
};

SectorResult judged_by_distance(FittedSector& sector, const DistanceRange& range) {
  const double distance = cap_distance(sector, range);
  return {distance <= range.most ? CapVerdict::good : CapVerdict::too_far, distance};
}

}  // namespace

SectorResult fill_with_g2(FittedSector& sector, const DistanceRange& range, CapTables& tables) {
  const g2::Cap& table = tables.g2_cap(sector.shape.faces);
  const SampleParameters& parameters = table.limit_parameters();
  sector.g2_nets = table.nets(sector.limit);
  sector.sample_parameters = &parameters;
  sector.limit_samples.clear();
  for (Rings& quad : sector.limit) {
    sector.limit_samples.push_back(grid_of([&](int i, int j) {
      return quad.frame(parameters[i][j].x(), parameters[i][j].y()).position;
    }));
  }
  return judged_by_distance(sector, range);
}

SectorResult fill_sector(FittedSector& sector, const CapConstraints& constraints,
                         const DistanceRange& range, CapTables& tables) {
  if (sector.vertex == CapVertex::smooth) {
    const SmoothCap& table = tables.smooth_cap(sector.shape.faces);
    table.fit(sector.limit, constraints.normal, sector.nets, sector.limit_samples);
    sector.sample_parameters = &table.limit_parameters();
    return judged_by_distance(sector, range);
  }

  SectorFitter fitter(sector, constraints, tables);
  fitter.fit_at_equal_parameters();
  const double worth_refitting = gain_from_own_parameters * range.most;
  const double first = cap_distance(sector, {range.least, worth_refitting});
  if (!(first <= worth_refitting)) return {CapVerdict::too_far, first};
  const bool is_pole = sector.shape.faces > most_faces_at_equal_parameters;
  if (first <= range.most && !is_pole && !fitter.folds()) return {CapVerdict::good, first};

  const bool unfolded = fitter.fit_with_own_parameters();
  const double second = cap_distance(sector, range);
  if (second <= range.most) return {unfolded ? CapVerdict::good : CapVerdict::folded, second};
  if (unfolded || first > range.most) return {CapVerdict::too_far, second};
  fitter.fit_at_equal_parameters();
  return {CapVerdict::folded, first};
}

}  // namespace fairshell
