// A patch that cannot be filled is cut in two, or opened where it is no disc, by the path that
// gains most for its cost. The field's singularities stay inside the patches, as in Pietroni,
// Nuvoli, Alderighi, Cignoni and Tarini (2021), so only the number of a patch's corners decides on
// its irregular vertex. The field merely proposes paths: a poor one costs quads, and never
// validity.
#include "fairshell/remesh/cutting.hpp"

#include <algorithm>
#include <numeric>

#include "fairshell/remesh/cut_search.hpp"
#include "fairshell/remesh/filling.hpp"

namespace fairshell::remesh {
namespace {

bool can_be_filled(const Patch& patch) {
  return patch.is_disc() && patch.reflex_corners == 0 && patch.convex_corners >= 3 &&
         patch.convex_corners <= 5;
}

/// Whether the grids that suit the sides of a patch that can be filled also suit its inside.
bool suits_grids(const Partition& partition, const Patch& patch) {
  constexpr double too_few_quads_to_cut = 24;
  constexpr std::size_t too_few_faces_to_cut = 30;
  constexpr double most_quads = 500;
  constexpr double most_bulge = 1.5;
  constexpr double most_taper = 2.2;
  constexpr int most_singularities = 3;
  if (patch.quads < too_few_quads_to_cut || patch.faces.size() < too_few_faces_to_cut) return true;
  if (patch.quads > most_quads || patch.singularities > most_singularities) return false;

  std::vector<double> sides;
  for (const Chain& side : partition.sides(patch.loops[0])) {
    const std::vector<double> lengths = partition.lengths_in_quads(side);
    sides.push_back(std::max(2.0, std::accumulate(lengths.begin(), lengths.end(), 0.0)));
  }
  if (sides.size() == 4) {
    for (const int i : {0, 1}) {
      const auto [shorter, longer] = std::minmax(sides[i], sides[i + 2]);
      if (longer > most_taper * shorter + 1) return false;
    }
  } else {
    const std::vector<double> spokes = spokes_for(sides);
    if (*std::min_element(spokes.begin(), spokes.end()) < 0) return false;
  }
  return patch.quads <= most_bulge * quads_within(sides);
}

/// Roughly how many patches this one must become.
double load_of(const Patch& patch, double share_of_area) {
  const int loops = static_cast<int>(patch.loops.size());
  const int corners = patch.convex_corners - patch.reflex_corners;
  const int irregular = patch.is_disc() ? std::abs(corners - 4) : 0;
  return std::max(patch.singularities, irregular) + 2.0 * patch.reflex_corners +
         2.0 * (3 * patch.genus + std::abs(loops - 1)) + share_of_area;
}

std::vector<Patch> pieces_beside(const Partition& partition, const CutPath& cut) {
  const TriangleMesh& mesh = partition.mesh();
  std::vector<Patch> pieces{partition.patch_of(mesh.face(cut.path[0]))};
  const std::vector<FaceId>& left = pieces[0].faces;
  const FaceId right = mesh.face(mesh.twin(cut.path[0]));
  if (std::find(left.begin(), left.end(), right) == left.end()) {
    pieces.push_back(partition.patch_of(right));
  }
  return pieces;
}

/// Leaves the partition as it is.
std::vector<Patch> pieces_after(Partition& partition, const CutPath& cut) {
  partition.add(cut);
  std::vector<Patch> pieces = pieces_beside(partition, cut);
  partition.remove(cut);
  return pieces;
}

/// The sum of squared loads falls most where a cut shares them out evenly.
std::optional<CutPath> best_of(const std::vector<Candidate>& candidates, Partition& partition,
                               const Patch& patch, double least_gain) {
  const double load = load_of(patch, 1);
  std::optional<CutPath> best;
  double best_worth = -std::numeric_limits<double>::infinity();
  for (const Candidate& candidate : candidates) {
    double gain = load * load;
    for (const Patch& piece : pieces_after(partition, candidate.cut)) {
      gain -= std::pow(load_of(piece, piece.quads / patch.quads), 2);
    }
    const double worth = gain > 0 ? std::sqrt(gain / candidate.cost) / candidate.flaws() : gain;
    if (gain <= least_gain || worth <= best_worth) continue;
    best_worth = worth;
    best = candidate.cut;
  }
  return best;
}

/// The cut that divides the area most evenly for its flaws, whatever irregular vertices it adds.
std::optional<CutPath> halving_of(const std::vector<Candidate>& candidates, Partition& partition,
                                  const Patch& patch) {
  // That of cutting off a tenth.
  constexpr double least_evenness = 0.18;
  std::optional<CutPath> best;
  double best_worth = 0;
  for (const Candidate& candidate : candidates) {
    double evenness = 1;
    for (const Patch& piece : pieces_after(partition, candidate.cut))
      evenness -= std::pow(piece.quads / patch.quads, 2);
    const double worth = evenness / candidate.flaws();
    if (evenness < least_evenness || worth <= best_worth) continue;
    best_worth = worth;
    best = candidate.cut;
  }
  return best;
}

std::optional<CutPath> choose_cut(Partition& partition, const Patch& patch) {
  // Fewer than this cannot close off a limb.
  constexpr int singularities_of_a_limb = 6;
  // That of cutting a twentieth off a rectangle.
  constexpr double least_gain = 0.1;
  // Relaxation spreads so few over the neighbouring patches.
  constexpr double most_unsuited_quads = 50;
  CutSearch search(partition, patch);
  std::vector<Candidate> candidates = search.crossings(Steering::field);
  if (patch.reflex_corners == 0 &&
      (patch.genus > 0 || patch.loops.empty() || patch.singularities >= singularities_of_a_limb)) {
    for (Candidate& loop : search.loops()) candidates.push_back(std::move(loop));
  }
  if (std::optional<CutPath> cut = best_of(candidates, partition, patch, least_gain)) return cut;
  if (!can_be_filled(patch)) {
    return best_of(search.crossings(Steering::straight), partition, patch,
                   -std::numeric_limits<double>::infinity());
  }
  // A wedge or a bulge gains nothing by any cut. But its sides decide its grids, so these would be
  // too coarse or too skewed for its inside, however much denser the guide were made.
  if (patch.quads <= most_unsuited_quads) return {};
  for (Candidate& straight : search.crossings(Steering::straight))
    candidates.push_back(std::move(straight));
  return halving_of(candidates, partition, patch);
}

/// Any closed path will do to give a closed surface its first line. This one goes round a vertex.
CutPath ring_in(const TriangleMesh& mesh, const Patch& patch) {
  CutPath ring;
  for (const HalfedgeId h : mesh.fan(mesh.from(mesh.sides(patch.faces[0])[0]))) {
    ring.path.push_back(mesh.next(h));
  }
  return ring;
}

}  // namespace

void cut_into_patches(Partition& partition, const Progress& progress) {
  // Cuts that leave a piece no simpler than some patch from which it came could go on for ever.
  constexpr int most_setbacks = 12;
  struct Pending {
    Patch patch;
    /// The least among it and the patches from which it came, and the cuts since then.
    double least_load;
    int setbacks;
  };
  std::vector<Pending> pending;
  for (Patch& patch : partition.patches()) {
    const double load = load_of(patch, 0);
    pending.push_back({std::move(patch), load, 0});
  }
  const double faces = partition.mesh().faces().size();
  double finished = 0;
  while (!pending.empty()) {
    progress.report(std::min(1.0, finished / faces));
    const Patch patch = partition.make_room(pending.back().patch);
    const double least_load = pending.back().least_load;
    const int setbacks = pending.back().setbacks;
    pending.pop_back();
    std::optional<CutPath> cut;
    if (setbacks < most_setbacks && !(can_be_filled(patch) && suits_grids(partition, patch))) {
      cut = choose_cut(partition, patch);
      if (!cut && patch.loops.empty()) cut = ring_in(partition.mesh(), patch);
    }
    if (!cut) {
      if (!can_be_filled(patch)) partition.shatter(patch);
      finished += static_cast<double>(patch.faces.size());
      continue;
    }
    partition.add(*cut);
    for (Patch& piece : pieces_beside(partition, *cut)) {
      const double load = std::min(load_of(piece, 0), least_load);
      pending.push_back({std::move(piece), load, load < least_load ? 0 : setbacks + 1});
    }
  }
}

}  // namespace fairshell::remesh
