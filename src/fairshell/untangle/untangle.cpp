#include "fairshell/untangle/untangle.hpp"

#include <algorithm>
#include <array>
#include <iterator>

#include "fairshell/mesh/reach.hpp"
#include "fairshell/quality/folds.hpp"
#include "fairshell/support/parallel.hpp"
#include "fairshell/support/sorted.hpp"
#include "fairshell/untangle/tangle_solver.hpp"
#include "fairshell/untangle/tangles.hpp"

namespace fairshell {
namespace {

/// Each is tried on the folds that those before it have left. Where the cage itself passes through
/// itself, only the last can succeed.
constexpr std::array<Remedy, 9> remedies{{{0, Facing::none, Loops::refuse},
                                          {0, Facing::face, Loops::refuse},
                                          {0, Facing::corner, Loops::refuse},
                                          {1, Facing::neighbourhood, Loops::refuse},
                                          {1, Facing::corner, Loops::refuse},
                                          {1, Facing::face, Loops::refuse},
                                          {1, Facing::none, Loops::refuse},
                                          {0, Facing::none, Loops::accept},
                                          {0, Facing::face, Loops::accept}}};

/// With more folds than this, a remedy that leaves over half of them is the last: such a mesh is
/// tangled through and through, and the wait would be long and in vain.
constexpr std::size_t many_folds = 200;

/// Returns the tangles that it loosened.
std::vector<Tangle> apply(const Remedy& remedy, std::vector<FaceId> pending, PatchSurface& surface,
                          const Cage& cage, const SlackFinder& slack_of, const Progress& progress) {
  const std::size_t total = pending.size();
  std::vector<Tangle> bent;
  std::size_t in_vain = 0;
  // On a mesh beyond help, it gives up before the end.
  while (!pending.empty() && in_vain <= std::max(10 * many_folds, (total - pending.size()) / 2)) {
    progress.report(1 - static_cast<double>(pending.size()) / static_cast<double>(total));
    const std::vector<Tangle> tangles = take_tangles(surface.topology, remedy.rings, pending);
    std::vector<char> loosened(tangles.size(), 0);
    parallel_blocks(static_cast<int>(tangles.size()), 1, [&](int i, int /*end*/) {
      loosened[i] = loosen(tangles[i], slack_of(tangles[i]), cage, remedy, surface) ? 1 : 0;
    });
    for (std::size_t i = 0; i < tangles.size(); ++i) {
      if (loosened[i] != 0) bent.push_back(tangles[i]);
      in_vain += folded_faces(surface, tangles[i].faces).size();
    }
  }
  return bent;
}

}  // namespace

std::vector<FaceId> input_faces(const PatchSurface& surface, std::vector<FaceId> faces) {
  for (FaceId& f : faces) f = surface.provenance.input_face[f];
  sort_unique(faces);
  return faces;
}

std::vector<FaceId> folded_faces(const PatchSurface& surface, const std::vector<FaceId>& faces) {
  std::vector<FaceId> folded;
  for (const ChartFold& fold : find_folds(surface, faces)) {
    folded.push_back(surface.charts.face(fold.at.chart));
  }
  sort_unique(folded);
  return folded;
}

Untangled remove_folds(PatchSurface& surface, const Cage& cage, const std::vector<FaceId>& suspects,
                       const SlackFinder& slack_of, const Progress& progress) {
  const std::vector<FaceId> at_first = folded_faces(surface, suspects);
  std::vector<FaceId> folded = at_first;
  Untangled result;
  double done = 0;
  for (const Remedy& remedy : remedies) {
    const std::size_t before = folded.size();
    const double next = (1 + done) / 2;
    for (const Tangle& tangle :
         apply(remedy, folded, surface, cage, slack_of, progress.part(done, next))) {
      result.bent.insert(result.bent.end(), tangle.faces.begin(), tangle.faces.end());
      folded.insert(folded.end(), tangle.faces.begin(), tangle.faces.end());
    }
    done = next;
    sort_unique(folded);
    folded = folded_faces(surface, folded);
    if (folded.size() > many_folds && 2 * folded.size() > before) break;
  }
  sort_unique(result.bent);
  const std::vector<FaceId> still_folded = input_faces(surface, folded);
  std::copy_if(at_first.begin(), at_first.end(), std::back_inserter(result.mended), [&](FaceId f) {
    return !sorted_contains(still_folded, surface.provenance.input_face[f]);
  });
  return result;
}

}  // namespace fairshell
