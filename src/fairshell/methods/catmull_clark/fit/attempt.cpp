#include "fairshell/methods/catmull_clark/fit/attempt.hpp"

#include "fairshell/methods/catmull_clark/fit/fitter.hpp"
#include "fairshell/quality/intersections.hpp"
#include "fairshell/support/sorted.hpp"

namespace fairshell::fit {
namespace {

// Shares of the tolerance. The samples miss the summits of the gaps by a little, and the caps at
// irregular vertices leave the limit by a little.
constexpr double share_for_samples = 0.88;
constexpr double share_for_caps = 0.1;
constexpr double share_that_is_far = 0.95;

/// At a corner whose limit is a slender point, no cap may come close enough. The distance is
/// measured on the patches anyway, so a looser one will do.
LimitPatches to_patches(const Cage& cage, double tolerance, const Progress& progress) {
  for (double share = share_for_caps;; share *= 4) {
    try {
      return convert_to_patches(cage, {share * tolerance, SemiSharpCreases::keep_round, {}},
                                progress);
    } catch (const Error& error) {
      if (error.code() != ErrorCode::tolerance_not_met || share > 1) throw;
    }
  }
}

/// All but the distance.
Attempt examine(const AnchoredCage& anchored, const Goal& goal, const Progress& progress) {
  Attempt made{anchored.cage, to_patches(anchored.cage, goal.tolerance, progress.part(0.5, 0.5))};
  PatchSurface& surface = made.patches.surface;
  for (const ChartFold& fold : find_folds(surface))
    made.folded.push_back(surface.charts.face(fold.at.chart));
  for (const Intersection& pair : find_intersections(surface, progress.part(0.6, 1))) {
    made.crossing.insert(made.crossing.end(), {pair.face, pair.other_face});
  }
  sort_unique(made.crossing);
  const remesh::Reference& reference = goal.reference;
  for (const FaceId f : surface.topology.faces()) {
    surface.provenance.input_face[f] =
        reference.input_face[reference.mesh.face(foot_of(anchored, f))];
  }
  return made;
}

void measure_distance(Attempt& made, const Goal& goal, const Progress& progress) {
  made.distance = distance_between(made.patches.surface, goal.tree, goal.spacing,
                                   progress.part(0, 1, "measuring"));
}

}  // namespace

Outcome attempt(AnchoredCage anchored, const Goal& goal, Insist insist, Progress progress) {
  constexpr int most_rounds = 8;
  constexpr int most_rounds_without_gain = 2;
  const double tolerance = goal.tolerance;
  Fitter fitter(anchored, goal);
  Outcome outcome;
  std::optional<Attempt>& best = outcome.best;
  for (int round = 0, fruitless = 0; round < most_rounds && fruitless < most_rounds_without_gain;
       ++round) {
    const double gap =
        fitter.approach(share_for_samples * tolerance, progress.part(0, 0.5, "fitting"));
    if (round == 0) outcome.strains = fitter.strains();
    // Mending may cost some closeness for a while.
    const bool is_far = gap > (round == 0 ? 1 : 1.4) * tolerance;
    if (is_far && insist == Insist::no) break;
    Attempt made = examine(anchored, goal, progress.part(0.5, 0.6, "checking"));
    fitter.round_off(made.folded);
    fitter.separate(made.crossing);
    if (made.faults() == 0) {
      measure_distance(made, goal, progress.part(0.6, 0.75));
      std::vector<FaceId> far;
      for (const FaceId f : made.distance.of_face.ids()) {
        outcome.strains[f] = std::max(outcome.strains[f], made.distance.of_face[f]);
        if (made.distance.of_face[f] > share_that_is_far * tolerance) far.push_back(f);
      }
      fitter.tighten(far);
    }
    const bool gains = !best || made.is_better_than(*best);
    fruitless = gains ? 0 : fruitless + 1;
    if (gains) best = std::move(made);
    if (best->meets(tolerance) || is_far) break;
    progress = progress.part(0.75, 1);
  }
  if (best && best->faults() > 0) measure_distance(*best, goal, progress.part(0.8, 1));
  return outcome;
}

}  // namespace fairshell::fit
