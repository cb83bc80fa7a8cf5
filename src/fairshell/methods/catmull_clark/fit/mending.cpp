// A new cage would mend some places and spoil others. So the cage is kept, and each faulty place is
// fitted again by itself. A place that stays faulty gets stronger remedies in turn: its quads are
// divided, and then its creases and planes are given up, since a smooth surface of small quads can
// round anything within the tolerance.
#include "fairshell/methods/catmull_clark/fit/mending.hpp"

#include <algorithm>
#include <set>

#include "fairshell/mesh/components.hpp"
#include "fairshell/mesh/reach.hpp"
#include "fairshell/methods/catmull_clark/fit/local_fit.hpp"
#include "fairshell/methods/catmull_clark/rules/refine.hpp"
#include "fairshell/support/batches.hpp"
#include "fairshell/support/sorted.hpp"

namespace fairshell::fit {
namespace {

constexpr int most_passes = 12;
constexpr int most_fruitless_passes = 6;
/// With more, the trouble is not local, and a pass would take minutes.
constexpr std::size_t most_flawed_quads = 3000;

// The longest side of a quad, in tolerances:
/// No detail needs less.
constexpr double smallest_quad = 1;
/// Larger quads cannot round a right angle within the tolerance.
constexpr double largest_rounding_quad = 6;

/// From the mildest. The last two are as in an Attempt.
enum class Flaw : std::uint8_t { none, gap, touch, tangle };
using Flaws = IdVector<FaceId, Flaw>;

Flaws flaws_of(const Attempt& attempt, double tolerance) {
  Flaws flaws;
  for (const double gap : attempt.distance.of_face)
    flaws.add(gap > tolerance ? Flaw::gap : Flaw::none);
  for (const FaceId f : attempt.touching) flaws[f] = Flaw::touch;
  for (const FaceId f : attempt.tangled) flaws[f] = Flaw::tangle;
  return flaws;
}

std::vector<FaceId> quads_with(const Flaws& flaws, Flaw least) {
  std::vector<FaceId> quads;
  for (const FaceId f : flaws.ids()) {
    if (flaws[f] >= least) quads.push_back(f);
  }
  return quads;
}

double longest_side(const Cage& cage, FaceId f) {
  double longest = 0;
  for (const HalfedgeId h : cage.topology.halfedges(f))
    longest = std::max(longest, cage.along(h).norm());
  return longest;
}

/// Gives up the creases, corners and planes that touch the quad.
void round_off(Draft& draft, FaceId quad) {
  Cage& cage = draft.cage;
  const Topology& topology = cage.topology;
  for (const VertexId v : topology.vertices(quad)) {
    for (const HalfedgeId h : topology.fan(v)) {
      draft.quads[topology.face(h)].normal.setZero();
      draft.quads[topology.face(h)].is_flat = false;
      if (cage.edge_sharpness[topology.edge(h)] == 0) continue;
      cage.edge_sharpness[topology.edge(h)] = cage.vertex_sharpness[topology.to(h)] = 0;
      draft.quads[quad].is_rounded = true;
    }
    cage.vertex_sharpness[v] = 0;
  }
}

/// Also for the neighbours, to which a flaw often moves.
void count_mendings(Draft& draft, const Flaws& flaws) {
  const Topology& topology = draft.cage.topology;
  std::vector<FaceId> missing;
  for (const FaceId f : flaws.ids()) {
    if (flaws[f] == Flaw::gap) missing.push_back(f);
  }
  for (const FaceId f : faces_round(topology, vertices_of(topology, missing)))
    ++draft.quads[f].misses;
  for (const FaceId f :
       faces_round(topology, vertices_of(topology, quads_with(flaws, Flaw::touch))))
    ++draft.quads[f].faults;
}

enum class Remedy { move, divide, round };

/// Moving the points is always tried first, since it costs neither faces nor creases.
Remedy remedy_for(Flaw flaw, const Draft::Quad& quad, double size) {
  constexpr int misses_before_rounding = 4;
  constexpr int faults_before_change = 2;
  const Remedy finer = size > smallest_quad ? Remedy::divide : Remedy::round;
  const Remedy smoother = size > largest_rounding_quad ? Remedy::divide : Remedy::round;
  if (flaw == Flaw::gap)
    return quad.misses == 0                       ? Remedy::move
           : quad.misses < misses_before_rounding ? finer
                                                  : smoother;
  if (quad.faults < faults_before_change) return Remedy::move;
  // More quads make a tangle harder to undo.
  return flaw == Flaw::touch && quad.faults < 2 * faults_before_change ? finer : smoother;
}

/// Changes the cage where moving its points has not helped. The flaws follow the quads.
void apply_remedies(Draft& draft, Flaws& flaws, double tolerance) {
  std::vector<FaceId> too_large;
  for (const FaceId f : quads_with(flaws, Flaw::gap)) {
    const double size = longest_side(draft.cage, f) / tolerance;
    const Remedy remedy = remedy_for(flaws[f], draft.quads[f], size);
    if (remedy == Remedy::round) round_off(draft, f);
    // A gap that rounding leaves still needs smaller quads.
    if (remedy == Remedy::divide ||
        (remedy == Remedy::round && flaws[f] == Flaw::gap && size > smallest_quad))
      too_large.push_back(f);
  }
  count_mendings(draft, flaws);
  // One that is alone becomes some twenty, with its surroundings.
  const std::size_t most_quads = draft.quads.size() + 20 * too_large.size();
  if (too_large.empty() || !remesh::quad_limit.allows(static_cast<long long>(most_quads))) return;
  const IdVector<FaceId, FaceId> former = divide(draft, too_large);
  Flaws inherited;
  for (const FaceId f : former.ids()) {
    const bool follows = f.index() > 0 && former[FaceId(f.index() - 1)] == former[f];
    inherited.add(std::max(flaws[former[f]], follows ? Flaw::gap : Flaw::none));
  }
  flaws = std::move(inherited);
}

/// Adds the middles of the sides by which a triangle is halved, until it is small or outside the
/// box.
void add_points_within(std::array<Point, 3> corners, const Box& box, double spacing,
                       std::vector<Point>& points) {
  if (!box.intersects(bounding_box(corners))) return;
  const auto length = [&](int k) { return (corners[(k + 1) % 3] - corners[k]).squaredNorm(); };
  while (length(0) < std::max(length(1), length(2)))
    std::rotate(corners.begin(), corners.begin() + 1, corners.end());
  if (length(0) <= spacing * spacing) return;
  const Point middle = (corners[0] + corners[1]) / 2;
  if (box.contains(middle)) points.push_back(middle);
  add_points_within({corners[0], middle, corners[2]}, box, spacing, points);
  add_points_within({middle, corners[1], corners[2]}, box, spacing, points);
}

/// Points of the reference near some quads, one in each cell of a lattice.
std::vector<Point> points_near(const Cage& cage, const std::vector<FaceId>& quads,
                               const Goal& goal) {
  constexpr double most_steps = 40;
  const Vector margin = Vector::Constant(3 * goal.tolerance);
  Box box;
  for (const VertexId v : vertices_of(cage.topology, quads))
    box.extend(Box(cage.points[v] - margin, cage.points[v] + margin));
  const double spacing = std::max(goal.tolerance, box.diagonal().norm() / most_steps);
  std::vector<Point> points;
  const IndexedTriangles& mesh = goal.tree.triangles();
  for (const auto& [a, b, c] : mesh.corners)
    add_points_within({mesh.points[a], mesh.points[b], mesh.points[c]}, box, spacing, points);
  std::set<std::array<int, 3>> cells;
  const auto is_crowded = [&](const Point& point) {
    const Eigen::Vector3i cell = (2 / spacing * (point - box.min())).cast<int>();
    return !cells.insert({cell.x(), cell.y(), cell.z()}).second;
  };
  points.erase(std::remove_if(points.begin(), points.end(), is_crowded), points.end());
  return points;
}

/// Eight triangles for each quad, which lie near its surface.
TriangleTree rough_surface(const Cage& cage) {
  Cage fine = refine(cage);
  IndexedTriangles triangles{std::move(fine.points), {}};
  for (const FaceId f : fine.topology.faces()) {
    const FaceList::Loop v = fine.topology.vertices(f);
    triangles.corners.push_back({v[0].index(), v[1].index(), v[2].index()});
    triangles.corners.push_back({v[2].index(), v[3].index(), v[0].index()});
  }
  return TriangleTree(std::move(triangles));
}

/// A tangle that has outlasted mending reaches further than its faults.
std::vector<VertexId> tangled_vertices(const Draft& draft, const Flaws& flaws) {
  constexpr int most_rings = 2;
  const Topology& topology = draft.cage.topology;
  std::vector<VertexId> tangled;
  for (const FaceId f : quads_with(flaws, Flaw::tangle)) {
    const int rings = std::min(draft.quads[f].faults - 1, most_rings);
    for (const VertexId v : widened(topology, vertices_of(topology, {f}), rings))
      tangled.push_back(v);
  }
  sort_unique(tangled);
  return tangled;
}

std::vector<VertexId> free_vertices(const Topology& topology, const Flaws& flaws,
                                    std::vector<VertexId> tangled) {
  for (const VertexId v : vertices_of(topology, quads_with(flaws, Flaw::gap))) tangled.push_back(v);
  sort_unique(tangled);
  return widened(topology, std::move(tangled), 1);
}

/// The flawed quads and their surroundings, in groups that do not affect one another.
class Places {
 public:
  Places(Draft& draft, const Flaws& flaws, const Goal& goal)
      : draft_(draft),
        topology_(draft.cage.topology),
        flaws_(flaws),
        goal_(goal),
        surface_(rough_surface(draft.cage)),
        tangled_(tangled_vertices(draft, flaws)),
        free_(free_vertices(topology_, flaws, tangled_)),
        moving_(faces_round(topology_, widened(topology_, free_, 1))) {
    int guess = 0;
    for (const Target& target : goal.targets)
      nearest_quads_.push_back(quad_near(target.point, guess));
  }

  void refit(const Progress& progress) {
    const Components groups = connected_components(topology_, [&](EdgeId e) {
      const HalfedgeId h = topology_.halfedge(e);
      return sorted_contains(moving_, topology_.face(h)) &&
             sorted_contains(moving_, topology_.face(topology_.twin(h)));
    });
    std::vector<std::vector<FaceId>> places;
    for (const std::vector<FaceId>& quads : groups.faces) {
      if (sorted_contains(moving_, quads[0])) sort_unique(places.emplace_back(quads));
    }
    IdVector<VertexId, Point> moved = draft_.cage.points;
    parallel_for(
        places, progress, [&](const std::vector<FaceId>& quads) { refit(quads, moved); }, 1);
    draft_.cage.points = std::move(moved);
  }

 private:
  FaceId quad_near(const Point& point, int& guess) const {
    guess = surface_.nearest(point, guess).triangle;
    return FaceId(guess / 8);
  }

  std::vector<Point> targets_of(const std::vector<FaceId>& quads) const {
    std::vector<Point> targets;
    for (std::size_t i = 0; i < nearest_quads_.size(); ++i) {
      if (sorted_contains(quads, nearest_quads_[i])) targets.push_back(goal_.targets[i].point);
    }
    std::vector<FaceId> flawed;
    for (const FaceId f : quads) {
      if (flaws_[f] != Flaw::none) flawed.push_back(f);
    }
    int guess = 0;
    for (const Point& point : points_near(draft_.cage, flawed, goal_)) {
      if (sorted_contains(quads, quad_near(point, guess))) targets.push_back(point);
    }
    return targets;
  }

  void refit(const std::vector<FaceId>& quads, IdVector<VertexId, Point>& moved) const {
    const std::vector<VertexId> vertices = vertices_of(topology_, quads);
    Cutout cutout = cut_out(draft_, faces_round(topology_, vertices));
    LocalProblem problem{std::move(cutout.draft)};
    for (const VertexId v : cutout.original.ids()) {
      const VertexId original = cutout.original[v];
      if (!sorted_contains(free_, original) || !sorted_contains(vertices, original)) continue;
      problem.free.push_back(v);
      if (sorted_contains(tangled_, original)) problem.tangled.push_back(v);
    }
    problem.touches =
        std::any_of(quads.begin(), quads.end(), [&](FaceId f) { return flaws_[f] == Flaw::touch; });
    problem.targets = targets_of(quads);
    fit_locally(problem, goal_);
    for (const VertexId v : problem.free) moved[cutout.original[v]] = problem.draft.cage.points[v];
  }

  Draft& draft_;
  const Topology& topology_;
  const Flaws& flaws_;
  const Goal& goal_;
  TriangleTree surface_;
  std::vector<VertexId> tangled_;
  std::vector<VertexId> free_;
  /// The quads whose surface depends on the free vertices.
  std::vector<FaceId> moving_;
  /// For each of the goal's targets.
  std::vector<FaceId> nearest_quads_;
};

}  // namespace

Attempt mend(Draft draft, const IdVector<VertexId, Point>& unfitted, const Goal& goal,
             Progress progress) {
  std::optional<Attempt> best;
  for (int pass = 0, fruitless = 0;; ++pass, progress = progress.part(0.3, 1)) {
    std::optional<Attempt> made;
    try {
      made = examine(draft, goal, progress.part(0, 0.15));
    } catch (const Error& error) {
      // A cage that mending has made too wild for caps must not cost the best one.
      if (error.code() != ErrorCode::tolerance_not_met || !best) throw;
      break;
    }
    Flaws flaws = flaws_of(*made, goal.tolerance);
    const bool gains = !best || made->is_better_than(*best, goal.tolerance);
    fruitless = gains ? 0 : fruitless + 1;
    if (gains) best = std::move(made);
    const std::size_t flawed = quads_with(flaws, Flaw::gap).size();
    if (flawed == 0 || flawed > most_flawed_quads || pass == most_passes ||
        fruitless == most_fruitless_passes)
      break;
    apply_remedies(draft, flaws, goal.tolerance);
    if (pass == 0) {
      for (const VertexId v : tangled_vertices(draft, flaws)) draft.cage.points[v] = unfitted[v];
    }
    Places(draft, flaws, goal).refit(progress.part(0.15, 0.3, "mending"));
  }
  if (!best->is_sound()) {
    best->distance = distance_between(best->patches.surface, goal.tree, goal.spacing,
                                      progress.part(0.15, 0.3, "measuring"));
  }
  return std::move(*best);
}

}  // namespace fairshell::fit
