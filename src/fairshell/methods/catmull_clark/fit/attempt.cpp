#include "fairshell/methods/catmull_clark/fit/attempt.hpp"

#include "fairshell/mesh/reach.hpp"
#include "fairshell/quality/folds.hpp"
#include "fairshell/quality/intersections.hpp"
#include "fairshell/quality/lips.hpp"
#include "fairshell/support/sorted.hpp"

namespace fairshell::fit {
namespace {

/// Of the tolerance: how far the caps at irregular vertices may leave the limit.
constexpr double share_for_caps = 0.1;

/// Of the usual spacing. A surface with faults is soon changed, so a rough measure will do.
constexpr double rough_spacing = 3;

/// At a corner whose limit is a slender point, no cap may come close enough. The distance is
/// measured on the patches anyway, so a looser one will do.
LimitPatches to_patches(const Cage& cage, const Goal& goal, const Progress& progress) {
  for (double share = share_for_caps;; share *= 4) {
    try {
      return convert_to_patches(
          cage, {share * goal.tolerance, SemiSharpCreases::keep_round, {}, goal.continuity},
          progress);
    } catch (const Error& error) {
      if (error.code() != ErrorCode::tolerance_not_met || share > 1) throw;
    }
  }
}

/// Whether the quads are too far apart in the cage to be parts of one tangle.
bool are_remote(const Topology& topology, FaceId a, FaceId b) {
  constexpr int rings_of_a_tangle = 4;
  return !sorted_contains(widened(topology, vertices_of(topology, {a}), rings_of_a_tangle),
                          topology.vertices(b)[0]);
}

void sort_crossing(const Intersection& pair, Attempt& made) {
  made.crosses = true;
  const Draft& draft = made.draft;
  const Cage& cage = draft.cage;
  const double cosine =
      cage.area_vector(pair.face).normalized().dot(cage.area_vector(pair.other_face).normalized());
  const bool is_steep = std::abs(cosine) < std::cos(radians(30));
  const bool is_remote = are_remote(cage.topology, pair.face, pair.other_face);
  // Sheets that still cross steeply when they have been fitted again do so because the mesh does.
  if (is_remote && is_steep && draft.quads[pair.face].faults > 1) {
    return;
  }
  std::vector<FaceId>& quads =
      is_remote || (cosine < 0 && !is_steep) ? made.touching : made.tangled;
  quads.insert(quads.end(), {pair.face, pair.other_face});
}

}  // namespace

Attempt examine(Draft draft, const Goal& goal, const Progress& progress) {
  LimitPatches patches = to_patches(draft.cage, goal, progress.part(0, 0.2, "checking"));
  Attempt made{std::move(draft), std::move(patches)};
  PatchSurface& surface = made.patches.surface;
  for (const ChartFold& fold : find_folds(surface))
    made.tangled.push_back(surface.charts.face(fold.at.chart));
  for (const Fold& lip : find_lips(surface, all_faces(surface.topology)))
    made.tangled.push_back(lip.face);
  for (const Intersection& pair : find_intersections(surface, progress.part(0.2, 0.5, "checking")))
    sort_crossing(pair, made);
  sort_unique(made.tangled);
  sort_unique(made.touching);
  for (const FaceId f : surface.topology.faces())
    surface.provenance.input_face[f] = made.draft.quads[f].input_face;
  const double spacing = (made.is_sound() ? 1 : rough_spacing) * goal.spacing;
  made.distance = distance_between(surface, goal.tree, spacing, progress.part(0.5, 1, "measuring"));
  return made;
}

}  // namespace fairshell::fit
