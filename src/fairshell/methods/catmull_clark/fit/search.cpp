// Each part of the mesh is searched by itself, so that a hard one costs the others nothing. Where a
// cage's surface misses the tolerance, the next cage has smaller quads. That keeps the irregular
// vertices few, but any new cage may have new faults. So once a cage is close, or misses in only a
// few places, it is kept and mended.
#include "fairshell/methods/catmull_clark/fit/search.hpp"

#include <algorithm>
#include <deque>
#include <limits>
#include <utility>

#include "fairshell/methods/catmull_clark/fit/fitter.hpp"
#include "fairshell/methods/catmull_clark/fit/mending.hpp"
#include "fairshell/remesh/cutting.hpp"
#include "fairshell/remesh/isotropic.hpp"
#include "fairshell/remesh/parts.hpp"

namespace fairshell::fit {
namespace {

/// From this cage on, a surface that misses in a few places is mended, and from the last, any.
constexpr int cages_to_come_near = 4;
constexpr int most_cages = 10;
constexpr int most_mended_cages = 3;
/// In quads. More faults than this are not the chance of one cage, and another would only cost
/// time.
constexpr std::size_t most_chance_faults = 100;
/// Of the tolerance. The samples miss the summits of the gaps by a little.
constexpr double share_for_samples = 0.88;
/// In tolerances: the strain above which quads are made smaller.
constexpr double bearable_strain = 0.88;

/// A part of the mesh, and what its cages are made from.
struct Groundwork {
  Groundwork(const remesh::Reference& reference, double tolerance, Continuity continuity,
             const Progress& progress)
      : goal(reference, tolerance, continuity),
        partition(isotropic_mesh(reference, tolerance, progress), tolerance) {
    for (const remesh::Patch& patch : partition.patches()) wanted_quads += patch.quads;
  }

  Goal goal;
  remesh::Partition partition;
  double wanted_quads = 0;
};

/// Gaps shrink about as the square of the quads' size.
void make_denser(Groundwork& ground, const remesh::QuadMesh& quads,
                 const IdVector<FaceId, double>& strains) {
  const remesh::TriangleMesh& mesh = ground.partition.mesh();
  remesh::Guide& guide = ground.partition.guide();
  const double tolerance = ground.goal.tolerance;
  IdVector<VertexId, double> factors(guide.size(), 1.0);
  for (const FaceId f : strains.ids()) {
    const double excess = strains[f] / (bearable_strain * tolerance);
    if (excess <= 1) continue;
    const double factor = std::min(1.2 * std::sqrt(excess), 2.0);
    for (const VertexId v : quads.cage.topology.vertices(f)) {
      for (const HalfedgeId h : mesh.sides(mesh.face(quads.feet[v]))) {
        factors[mesh.from(h)] = std::max(factors[mesh.from(h)], factor);
      }
    }
  }
  // No detail needs quads much smaller than the tolerance.
  const double most = 1.5 / tolerance;
  for (const VertexId v : guide.ids()) {
    for (double* density : {&guide[v].density_along, &guide[v].density_across}) {
      *density = std::max(*density, std::min(*density * factors[v], most));
    }
  }
  grade_densities(mesh, guide);
}

bool misses_in_few_places(const IdVector<FaceId, double>& strains, double tolerance) {
  constexpr double far_strain = 1.5;
  constexpr double most_share = 0.02;
  const auto is_far = [&](double strain) { return strain > far_strain * tolerance; };
  const auto far = std::count_if(strains.begin(), strains.end(), is_far);
  return static_cast<double>(far) <= most_share * strains.count();
}

/// Raises the strains of the quads in which mending has left flaws.
void blame(const Attempt& mended, double tolerance, IdVector<FaceId, double>& strains) {
  const auto raise = [&](FaceId f) {
    double& strain = strains[mended.draft.quads[f].origin];
    strain = std::max(strain, 2 * tolerance);
  };
  std::for_each(mended.tangled.begin(), mended.tangled.end(), raise);
  std::for_each(mended.touching.begin(), mended.touching.end(), raise);
  for (const FaceId f : mended.distance.of_face.ids()) {
    if (mended.distance.of_face[f] > tolerance) raise(f);
  }
}

/// `share` is that of the limit on quads which the part may take.
Attempt search_part(Groundwork& ground, double share, Progress progress) {
  const remesh::Reference& reference = ground.goal.reference;
  const double tolerance = ground.goal.tolerance;
  remesh::Partition& partition = ground.partition;
  std::optional<Attempt> best;
  double last_gap = std::numeric_limits<double>::infinity();
  for (int cages = 1, mended = 0;; ++cages, progress = progress.part(0.3, 1)) {
    partition.resolve_densities(reference.mesh);
    cut_into_patches(partition, progress.part(0, 0.03, "laying out quads"));
    remesh::QuadMesh quads = quadrangulate(partition);
    relax(quads, partition);
    AnchoredCage anchored = anchor(quads, partition.mesh(), reference);
    Fitter fitter(anchored, ground.goal);
    const double gap =
        fitter.approach(share_for_samples * tolerance, progress.part(0.03, 0.15, "fitting"));
    IdVector<FaceId, double> strains = fitter.strains();
    // The next cage could have several times the quads.
    const bool is_last =
        cages == most_cages ||
        3.0 * strains.count() > share * static_cast<double>(remesh::quad_limit.most);
    // Smaller quads do not find their way into a crack, and only crumple there.
    const bool stalls = gap > 0.9 * std::exchange(last_gap, gap);
    if (gap <= tolerance || is_last ||
        ((stalls || cages >= cages_to_come_near) && misses_in_few_places(strains, tolerance))) {
      Attempt made = mend(draft_of(anchored, reference), fitter.first_points(), ground.goal,
                          progress.part(0.15, 0.3));
      blame(made, tolerance, strains);
      if (!best || made.is_better_than(*best, tolerance)) best = std::move(made);
      const bool is_hopeless = best->tangled.size() + best->touching.size() > most_chance_faults;
      if (is_last || is_hopeless || ++mended == most_mended_cages || best->meets(tolerance))
        return std::move(*best);
    }
    make_denser(ground, quads, strains);
  }
}

void check_quad_count(double quads) {
  remesh::quad_limit.check(static_cast<long long>(std::min(quads, 1e18)), "the cage");
}

}  // namespace

Attempt search(const remesh::Reference& reference, double tolerance, Continuity continuity,
               const Progress& progress) {
  const std::vector<remesh::Reference> parts = split_into_parts(reference);
  if (parts.empty()) {
    Groundwork ground(reference, tolerance, continuity, progress.part(0, 0.1, "remeshing"));
    check_quad_count(ground.wanted_quads);
    return search_part(ground, 1, progress.part(0.1, 1));
  }
  const auto share_of = [&](std::size_t part, double from, double to) {
    const double step = (to - from) / static_cast<double>(parts.size());
    const double start = from + step * static_cast<double>(part);
    return progress.part(start, start + step, "remeshing");
  };
  std::deque<Groundwork> grounds;
  double wanted = 0;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    grounds.emplace_back(parts[i], tolerance, continuity, share_of(i, 0, 0.1));
    wanted += grounds.back().wanted_quads;
    check_quad_count(wanted);
  }

  std::vector<Draft> drafts;
  double left = 1;
  for (std::size_t i = 0; i < parts.size(); ++i, grounds.pop_front()) {
    // Few parts need all that is theirs, so one may take half of what the later ones could have.
    const double own = grounds.front().wanted_quads / wanted;
    drafts.push_back(
        search_part(grounds.front(), left * (1 + own) / 2, share_of(i, 0.1, 0.9)).draft);
    wanted -= grounds.front().wanted_quads;
    left -= drafts.back().quads.count() / static_cast<double>(remesh::quad_limit.most);
  }
  // Parts that touch may now cross one another.
  Draft whole = joined(drafts);
  for (Draft::Quad& quad : whole.quads) quad.misses = quad.faults = 0;
  return mend(whole, whole.cage.points, Goal(reference, tolerance, continuity),
              progress.part(0.9, 1));
}

}  // namespace fairshell::fit
