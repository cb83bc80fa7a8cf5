#include "fairshell/untangle/untangle.hpp"

#include <algorithm>
#include <array>
#include <iterator>

#include "fairshell/mesh/reach.hpp"
#include "fairshell/quality/folds.hpp"
#include "fairshell/support/parallel.hpp"
#include "fairshell/support/sorted.hpp"
#include "fairshell/untangle/knot_solver.hpp"
#include "fairshell/untangle/knots.hpp"

namespace fairshell {
namespace {

struct Remedy {
  /// How many rings of vertices are set free, beyond those of the folded faces.
  int rings;
  Facing facing;
};

/// Each is tried on the folds that those before it have left.
constexpr std::array<Remedy, 5> remedies{{{0, Facing::none},
                                          {0, Facing::face},
                                          {0, Facing::corner},
                                          {1, Facing::neighbourhood},
                                          {1, Facing::none}}};

/// With more folds than this, a remedy that leaves over half of them is the last: such a mesh is
/// tangled through and through, and the wait would be long and in vain.
constexpr std::size_t many_folds = 200;

std::vector<FaceId> folded_faces(const PatchSurface& surface, const std::vector<FaceId>& faces) {
  std::vector<FaceId> folded;
  for (const ChartFold& fold : find_folds(surface, faces)) {
    folded.push_back(surface.charts.face(fold.at.chart));
  }
  sort_unique(folded);
  return folded;
}

/// Returns the faces that it bent, unordered.
std::vector<FaceId> apply(const Remedy& remedy, std::vector<FaceId> pending, PatchSurface& surface,
                          const Cage& cage, const SlackFinder& slack_of, const Progress& progress) {
  const auto total = static_cast<double>(pending.size());
  std::vector<FaceId> bent;
  while (!pending.empty()) {
    progress.report(1 - static_cast<double>(pending.size()) / total);
    const std::vector<Knot> knots = take_knots(surface.topology, remedy.rings, pending);
    std::vector<char> loosened(knots.size(), 0);
    parallel_blocks(static_cast<int>(knots.size()), 1, [&](int i, int /*end*/) {
      loosened[i] = loosen(knots[i], slack_of(knots[i]), cage, remedy.facing, surface) ? 1 : 0;
    });
    for (std::size_t i = 0; i < knots.size(); ++i) {
      if (loosened[i] != 0) bent.insert(bent.end(), knots[i].faces.begin(), knots[i].faces.end());
    }
  }
  return bent;
}

}  // namespace

Untangled remove_folds(PatchSurface& surface, const Cage& cage, const std::vector<FaceId>& suspects,
                       const SlackFinder& slack_of, const Progress& progress) {
  const std::vector<FaceId> at_first = folded_faces(surface, suspects);
  std::vector<FaceId> folded = at_first;
  Untangled result;
  double done = 0;
  for (const Remedy& remedy : remedies) {
    const std::size_t before = folded.size();
    const double next = (1 + done) / 2;
    const std::vector<FaceId> bent =
        apply(remedy, folded, surface, cage, slack_of, progress.part(done, next));
    done = next;
    result.bent.insert(result.bent.end(), bent.begin(), bent.end());
    folded.insert(folded.end(), bent.begin(), bent.end());
    sort_unique(folded);
    folded = folded_faces(surface, folded);
    if (folded.size() > many_folds && 2 * folded.size() > before) break;
  }
  sort_unique(result.bent);
  std::set_difference(at_first.begin(), at_first.end(), folded.begin(), folded.end(),
                      std::back_inserter(result.mended));
  return result;
}

}  // namespace fairshell
