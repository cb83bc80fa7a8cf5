// Where an attempt misses the tolerance, folds or passes through itself, the next has smaller
// quads. Where it does so at a crease or a corner, smaller quads seldom help: two creases meet in a
// cusp, or run closer than the tolerance. There the creases are given up, since a smooth surface
// can round anything within the tolerance.
#include "fairshell/methods/catmull_clark/fit/search.hpp"

#include <algorithm>
#include <memory>

#include "fairshell/remesh/cutting.hpp"
#include "fairshell/remesh/isotropic.hpp"

namespace fairshell::fit {
namespace {

constexpr int most_attempts = 12;
constexpr int most_fruitless_attempts = 4;
/// From this attempt on, even a surface that is far off is examined.
constexpr int attempts_to_come_near = 4;
/// In tolerances: the strain above which quads are made smaller.
constexpr double bearable_strain = 0.88;

/// All that follows from one choice of features.
struct Groundwork {
  Groundwork(remesh::Reference mesh, double tolerance, const Progress& progress)
      : reference(std::move(mesh)),
        goal(reference, tolerance),
        partition(isotropic_mesh(reference, tolerance, progress), tolerance) {}

  remesh::Reference reference;
  Goal goal;
  remesh::Partition partition;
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

/// Hands on what earlier attempts have learnt about the densities.
void inherit_densities(const remesh::Partition& from, remesh::Partition& to) {
  const TriangleTree tree(triangles_of(from.mesh()));
  int triangle = 0;
  for (const VertexId v : to.mesh().vertices()) {
    const TriangleTree::Nearest nearest = tree.nearest(to.mesh().points[v], triangle);
    int corner = 0;
    nearest.weights.maxCoeff(&corner);
    const remesh::Cross& old =
        from.guide()[VertexId(tree.triangles().corners[triangle = nearest.triangle][corner])];
    remesh::Cross& cross = to.guide()[v];
    const auto [along, across] = old.densities_as(cross);
    cross.density_along = std::max(cross.density_along, along);
    cross.density_across = std::max(cross.density_across, across);
  }
  grade_densities(to.mesh(), to.guide());
}

/// Adds the places of the creases and corners at these quads. Returns whether any is new.
bool add_spots(const remesh::QuadMesh& quads, const std::vector<FaceId>& faulty, double tolerance,
               std::vector<Point>& spots) {
  const Cage& cage = quads.cage;
  const std::size_t before = spots.size();
  for (const FaceId f : faulty) {
    // A corner is the likeliest cause.
    std::optional<VertexId> culprit;
    for (const VertexId v : cage.topology.vertices(f)) {
      const bool on_rim =
          cage.topology.is_boundary(v) && quads.kinds[v] != remesh::VertexKind::corner;
      if (!on_rim &&
          quads.kinds[v] > (culprit ? quads.kinds[*culprit] : remesh::VertexKind::smooth))
        culprit = v;
    }
    if (!culprit) continue;
    const Point& place = cage.points[*culprit];
    const auto is_near = [&](const Point& spot) { return (spot - place).norm() < 3 * tolerance; };
    if (std::none_of(spots.begin(), spots.end(), is_near)) spots.push_back(place);
  }
  return spots.size() > before;
}

/// The quads whose faults outlasted mending, and after a few attempts those that are still far off.
std::vector<FaceId> stubborn_quads(const Outcome& outcome, int attempts, double tolerance) {
  constexpr double far_strain = 2;
  std::vector<FaceId> quads;
  if (outcome.best) {
    quads = outcome.best->folded;
    quads.insert(quads.end(), outcome.best->crossing.begin(), outcome.best->crossing.end());
  }
  for (const FaceId f : outcome.strains.ids()) {
    if (attempts >= attempts_to_come_near && outcome.strains[f] > far_strain * tolerance)
      quads.push_back(f);
  }
  return quads;
}

}  // namespace

Attempt search(const remesh::Source& mesh, remesh::Reference reference,
               remesh::ReferenceOptions options, Progress progress) {
  const double tolerance = options.tolerance;
  auto ground = std::make_unique<Groundwork>(std::move(reference), tolerance,
                                             progress.part(0, 0.1, "remeshing"));
  double wanted = 0;
  for (const remesh::Patch& patch : ground->partition.patches()) wanted += patch.quads;
  remesh::quad_limit.check(static_cast<long long>(std::min(wanted, 1e18)), "the cage");

  progress = progress.part(0.1, 1);
  std::optional<Attempt> best;
  int fruitless = 0;
  int faulty = 0;
  for (int attempts = 1;; ++attempts, progress = progress.part(0.3, 1)) {
    remesh::Partition& partition = ground->partition;
    partition.resolve_densities(ground->reference.mesh);
    cut_into_patches(partition, progress.part(0, 0.05, "laying out quads"));
    remesh::QuadMesh quads = quadrangulate(partition);
    relax(quads, partition);
    // The next cage could have several times the quads.
    const bool is_last = attempts == most_attempts ||
                         !remesh::quad_limit.allows(3LL * quads.cage.topology.face_count());
    Outcome outcome =
        attempt(anchor(quads, partition.mesh(), ground->reference), ground->goal,
                is_last || attempts >= attempts_to_come_near ? Insist::yes : Insist::no,
                progress.part(0.05, 0.27));
    const std::vector<FaceId> stubborn = stubborn_quads(outcome, attempts, tolerance);
    faulty += stubborn.empty() ? 0 : 1;
    fruitless += outcome.best ? 1 : 0;
    if (outcome.best && (!best || outcome.best->is_better_than(*best))) {
      best = std::move(outcome.best);
      best->rounded_spots = options.rounded_spots;
      fruitless = 0;
    }
    if (best && (is_last || fruitless == most_fruitless_attempts || best->meets(tolerance)))
      return std::move(*best);

    for (const FaceId f : stubborn)
      outcome.strains[f] = std::max(outcome.strains[f], 1.5 * tolerance);
    make_denser(*ground, quads, outcome.strains);
    // A fault may be the chance of one cage.
    if (faulty > 1 && add_spots(quads, stubborn, tolerance, options.rounded_spots)) {
      auto next = std::make_unique<Groundwork>(make_reference(mesh, options), tolerance,
                                               progress.part(0.27, 0.3, "remeshing"));
      inherit_densities(partition, next->partition);
      ground = std::move(next);
    }
  }
}

}  // namespace fairshell::fit
