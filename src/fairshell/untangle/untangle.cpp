#include "fairshell/untangle/untangle.hpp"

#include <algorithm>
#include <iterator>

#include "fairshell/mesh/reach.hpp"
#include "fairshell/quality/folds.hpp"
#include "fairshell/support/filter.hpp"
#include "fairshell/support/sorted.hpp"
#include "fairshell/untangle/tangle_solver.hpp"
#include "fairshell/untangle/tangles.hpp"

namespace fairshell {
namespace {

/// A fold that resisted may yield once its neighbours are mended.
constexpr int most_sweeps = 3;
/// The work is limited to about twice that of making the surface, or to a fraction of a second.
constexpr long long evaluations_per_pole = 30;
constexpr long long least_work = 3'000'000;
/// Each mended fold allows this much more, which is twice what one takes on ordinary cages. So only
/// a mesh whose folds are both many and hard is given up.
constexpr long long work_per_mended_fold = 400'000;
/// Multiplies all three for FoldEffort::patient, which then mends the folds of ordinary cages.
constexpr long long patience = 10;
/// So few are quickly tried, whatever has been spent.
constexpr std::size_t few_folds = 8;
/// Tangles are solved in parallel, a few at first so that a hopeless mesh is found early, and never
/// so many that the user cannot cancel.
constexpr int first_tangles = 2;
constexpr int most_tangles = 32;

long long pole_count(const PatchSurface& surface) {
  long long count = 0;
  for (const std::vector<Piece>& chart : surface.pieces) {
    for (const Piece& piece : chart) count += piece.patch.pole_count();
  }
  return count;
}

class Untangler {
 public:
  Untangler(PatchSurface& surface, const Cage& cage, const LocalSpaceFinder& local_space_of,
            FoldEffort effort)
      : surface_(surface),
        cage_(cage),
        space_of_(local_space_of),
        allowance_(effort == FoldEffort::patient ? patience : 1),
        work_left_(allowance_ * std::max(least_work, evaluations_per_pole * pole_count(surface))) {}

  /// Returns the faces that it bent.
  std::vector<FaceId> sweep(std::vector<FaceId> pending, const Progress& progress) {
    const auto total = static_cast<double>(pending.size());
    bent_.clear();
    are_few_ = pending.size() <= few_folds;
    while (!pending.empty() && !has_given_up()) {
      progress.report(1 - static_cast<double>(pending.size()) / total);
      std::vector<FaceId> stubborn = unfold_some(pending, 0);
      while (!stubborn.empty() && !has_given_up()) unfold_some(stubborn, 1);
      at_once_ = std::min(2 * at_once_, most_tangles);
    }
    return bent_;
  }

 private:
  bool has_given_up() const { return work_left_ <= 0 && !are_few_; }

  /// Takes some faces off the list, and frees their vertices and so many rings more. Returns those
  /// of them that still fold.
  std::vector<FaceId> unfold_some(std::vector<FaceId>& pending, int rings) {
    const std::vector<FaceId> before = pending;
    const std::vector<Tangle> tangles = take_tangles(surface_.topology, rings, at_once_, pending);
    std::vector<Unfolding> results(tangles.size());
    parallel_blocks(static_cast<int>(tangles.size()), 1, [&](int i, int /*end*/) {
      results[i] = unfold(tangles[i], space_of_(tangles[i]), cage_, surface_);
    });
    for (std::size_t i = 0; i < tangles.size(); ++i) {
      work_left_ -= results[i].work;
      if (results[i].bent)
        bent_.insert(bent_.end(), tangles[i].faces.begin(), tangles[i].faces.end());
    }
    std::vector<FaceId> taken;
    std::set_difference(before.begin(), before.end(), pending.begin(), pending.end(),
                        std::back_inserter(taken));
    std::vector<FaceId> left = folded_faces(surface_, taken);
    work_left_ +=
        allowance_ * work_per_mended_fold * static_cast<long long>(taken.size() - left.size());
    return left;
  }

  PatchSurface& surface_;
  const Cage& cage_;
  const LocalSpaceFinder& space_of_;
  long long allowance_;
  long long work_left_;
  bool are_few_ = false;
  int at_once_ = first_tangles;
  std::vector<FaceId> bent_;
};

}  // namespace

std::vector<FaceId> input_faces(const PatchSurface& surface, std::vector<FaceId> faces) {
  for (FaceId& f : faces) f = surface.provenance.input_face[f];
  sort_unique(faces);
  return faces;
}

std::vector<FaceId> folded_faces(const PatchSurface& surface, const std::vector<FaceId>& faces) {
  std::vector<FaceId> folded = parallel_filter(faces, [&](FaceId f) {
    for (const ChartId chart : surface.charts.of(f)) {
      if (has_fold(surface.pieces[chart], singular_corners(surface, chart))) return true;
    }
    return false;
  });
  sort_unique(folded);
  return folded;
}

Untangled remove_folds(PatchSurface& surface, const Cage& cage, const std::vector<FaceId>& suspects,
                       const LocalSpaceFinder& local_space_of, FoldEffort effort,
                       const Progress& progress) {
  const std::vector<FaceId> at_first = folded_faces(surface, suspects);
  std::vector<FaceId> folded = at_first;
  Untangled result;
  if (folded.empty()) return result;
  Untangler untangler(surface, cage, local_space_of, effort);
  Progress rest = progress;
  for (int sweep = 0; sweep < most_sweeps && !folded.empty(); ++sweep) {
    const std::vector<FaceId> bent = untangler.sweep(folded, rest.part(0, 0.5));
    rest = rest.part(0.5, 1);
    result.bent.insert(result.bent.end(), bent.begin(), bent.end());
    folded.insert(folded.end(), bent.begin(), bent.end());
    sort_unique(folded);
    folded = folded_faces(surface, folded);
    if (bent.empty()) break;
  }
  sort_unique(result.bent);
  const std::vector<FaceId> still_folded = input_faces(surface, folded);
  std::copy_if(at_first.begin(), at_first.end(), std::back_inserter(result.mended), [&](FaceId f) {
    return !sorted_contains(still_folded, surface.provenance.input_face[f]);
  });
  return result;
}

}  // namespace fairshell
