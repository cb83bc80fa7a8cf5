// The parametric energy measures the parametrisation as much as the shape, so each uneven quad
// leaves a lump. Here the surface itself is the reference in whose metric second derivatives are
// measured, and they are compared with its smoothed curvature. That is again a quadratic energy
// over the same G1 space. A step minimises it, and the result is the next step's reference.
//
// The steps keep the parametrisation that they find, and that limits how true the shape can be.
// Over its tangent plane a surface's height is quadratic, so a biquartic patch can hold it only if
// its tangential part is biquadratic. One solve with a penalty on third derivatives sees to that
// first.
//
// The number of steps is fixed, so that the result at one place does not depend on distant ones,
// and an edit can repeat the work locally.
#include "fairshell/methods/g1/fairing.hpp"

#include <algorithm>

#include "fairshell/mesh/reach.hpp"
#include "fairshell/methods/g1/covariant_energy.hpp"
#include "fairshell/methods/g1/curvature_target.hpp"
#include "fairshell/methods/g1/quad_forces.hpp"
#include "fairshell/methods/g1/resolution.hpp"
#include "fairshell/methods/g1/rim_solver.hpp"
#include "fairshell/methods/g1/saved_values.hpp"
#include "fairshell/methods/g1/solver.hpp"
#include "fairshell/support/filter.hpp"
#include "fairshell/support/sorted.hpp"

namespace fairshell::g1 {
namespace {

/// A fourth would make spheres, tori and ellipsoids no truer.
constexpr int fairing_steps = 3;
/// Each step also mends what the last solve left, so none need be exact. They take about 10
/// iterations.
constexpr StoppingRule step_stop{3e-2, 0, 40};

/// The energy keeps 14 kB for each quad, so a large mesh is faired in parts. What lies beyond a
/// part's margin would change it by a few thousandths of a lump.
constexpr std::size_t quads_in_a_part = 25'000;
constexpr int margin_rings = 6;

class Fairer {
 public:
  Fairer(const Problem& problem, const Polygons& polygons, const Region& window,
         std::vector<Vector>& values)
      : problem_(problem), polygons_(polygons), window_(window), values_(values) {
    for (const FaceId quad : window.quads) faces_.push_back(polygons.face_of(quad));
    faces_.erase(std::unique(faces_.begin(), faces_.end()), faces_.end());
    face_count_ = faces_.size();
    faces_ = parallel_filter(faces_, [&](FaceId f) { return is_wanted(f); });
  }

  bool wants_every_face() const { return faces_.size() == face_count_; }

  int run(const Progress& progress) {
    faces_ = parallel_filter(faces_, [&](FaceId f) { return is_sound(f); });
    int iterations = 0;
    for (int step = 0; step <= fairing_steps && !faces_.empty(); ++step) {
      const Region region = region_of(faces_);
      const SavedValues before(problem_.space, region, values_);
      const Progress share =
          progress.part(step / (fairing_steps + 1.0), (step + 1) / (fairing_steps + 1.0));
      const int taken = step == 0
                            ? minimise_energy(problem_, region, values_,
                                              Derivatives::second_and_third, start_stop, share)
                            : take_step(region, share);
      iterations = std::max(iterations, taken);
      take_back_folds(before);
    }
    return iterations;
  }

 private:
  /// The matrix changes little from step to step, and only sets how fast they converge. So it is
  /// kept for as long as the same faces are faired.
  struct System {
    System(const Problem& problem, Region quads)
        : region(std::move(quads)),
          numbering(problem, region),
          energy(static_cast<int>(region.quads.size())) {}
    Region region;
    Numbering numbering;
    CovariantEnergy energy;
    std::optional<RimSolver> solver;
  };

  bool is_tip(VertexId v) const { return problem_.space.star(v).tangent_count == 0; }

  bool is_wanted(FaceId f) const {
    if (!problem_.flats[polygons_.quads_of(f)[0]].isZero()) return false;
    int tips = 0;
    for (const VertexId v : polygons_.cage.topology.vertices(f)) {
      if (is_tip(v) && (problem_.space.star(v).shape.tip != Tip::conical || ++tips > 1))
        return false;
    }
    return problem_.options.fairing == Fairing::geometric || shows_curvature(polygons_.cage, f);
  }

  QuadFrame frame_at(FaceId quad, const QuadPoles& poles) const {
    const Cage& cage = polygons_.cage;
    std::optional<Apex> apex;
    for (const HalfedgeId h : cage.topology.halfedges(polygons_.face_of(quad))) {
      const VertexId v = cage.topology.from(h);
      if (!is_tip(v)) continue;
      const VertexId origin = problem_.cage.topology.vertices(quad)[0];
      apex = {cage.points[v] - values_[problem_.space.unknowns(origin).first],
              (cage.along(h).norm() + cage.along(cage.topology.previous(h)).norm()) / 2};
    }
    return frame_of(poles, apex);
  }

  bool is_sound(FaceId f) const {
    for (const FaceId quad : polygons_.quads_of(f)) {
      const QuadPoles poles = problem_.space.local_poles(quad, values_);
      if (!has_sound_metric(poles, frame_at(quad, poles))) return false;
    }
    return !polygons_.folds(problem_.space, values_, f);
  }

  /// The quads of these faces, and those of their vertices and edges that the window frees.
  Region region_of(const std::vector<FaceId>& faces) const {
    const Topology& topology = problem_.cage.topology;
    Region region;
    for (const FaceId f : faces) {
      for (const FaceId quad : polygons_.quads_of(f)) {
        region.quads.push_back(quad);
        for (const HalfedgeId h : topology.halfedges(quad)) {
          region.vertices.push_back(topology.from(h));
          region.edges.push_back(topology.edge(h));
        }
      }
    }
    region.vertices = also_in(std::move(region.vertices), window_.vertices);
    region.edges = also_in(std::move(region.edges), window_.edges);
    return region;
  }

  void set_up(const Region& region) {
    System& system = system_.emplace(problem_, region);
    for_each_quad(system.region, [&](int i, FaceId quad) {
      const QuadPoles poles = problem_.space.local_poles(quad, values_);
      system.energy.assemble(i, system.numbering.maps[i], poles, frame_at(quad, poles));
    });
    system.solver.emplace(problem_, system.region, system.numbering, system.energy);
  }

  int take_step(const Region& region, const Progress& progress) {
    if (!system_) set_up(region);
    const Space& space = problem_.space;
    System& system = *system_;
    std::vector<MeasuredQuad> measured(system.region.quads.size());
    for_each_quad(system.region, [&](int i, FaceId quad) {
      const QuadPoles poles = space.local_poles(quad, values_);
      measured[i].frame = frame_at(quad, poles);
      measured[i].moments = curvature_moments(poles, measured[i].frame);
      for (int k = 0; k < 4; ++k) measured[i].corner_normals[k] = corner_normal(poles, k);
    });
    const std::vector<LaneTensor> targets = curvature_targets(polygons_, faces_, measured);

    const auto force_on = [&](int i, QuadHandles& force) {
      system.energy.force_on(i, system.numbering.maps[i],
                             space.local_poles(system.region.quads[i], values_), measured[i].frame,
                             targets[i], force);
    };
    const IterativeSolution excess = system.solver->relax(force_on, values_, step_stop, progress);
    for_each_quad(system.region, [&](int i, FaceId quad) {
      QuadHandles of_handles;
      gather_handles(system.numbering.maps[i], excess.x, of_handles);
      int unknown = space.unknowns(quad).first;
      for (const Vector& of_pole : system.energy.interior_excess(i, of_handles)) {
        values_[unknown++] -= of_pole;
      }
    });
    return excess.iterations;
  }

  /// A face that the step has spoilt gets its unknowns back, and is left alone from then on. Since
  /// its neighbours share some of them, they are checked again.
  void take_back_folds(const SavedValues& before) {
    const Topology& topology = polygons_.cage.topology;
    for (std::vector<FaceId> suspects = faces_;;) {
      const std::vector<FaceId> spoilt =
          parallel_filter(suspects, [&](FaceId f) { return !is_sound(f); });
      if (spoilt.empty()) return;
      before.restore(region_of(spoilt), values_);
      const auto is_spoilt = [&](FaceId f) { return sorted_contains(spoilt, f); };
      faces_.erase(std::remove_if(faces_.begin(), faces_.end(), is_spoilt), faces_.end());
      suspects = also_in(faces_round(topology, vertices_of(topology, spoilt)), faces_);
      system_.reset();
    }
  }

  const Problem& problem_;
  const Polygons& polygons_;
  const Region& window_;
  std::vector<Vector>& values_;
  /// The polygons that are being faired, in order.
  std::vector<FaceId> faces_;
  /// How many the window has.
  std::size_t face_count_;
  std::optional<System> system_;
};

/// Groups of neighbouring vertices, each grown ring by ring until it has so many.
std::vector<std::vector<VertexId>> compact_groups(const Topology& topology,
                                                  const std::vector<VertexId>& vertices,
                                                  std::size_t size) {
  IdVector<VertexId, bool> pending(topology.vertex_count(), false);
  for (const VertexId v : vertices) pending[v] = true;
  std::vector<std::vector<VertexId>> groups(1);
  for (const VertexId seed : vertices) {
    if (!pending[seed]) continue;
    if (groups.back().size() >= size) groups.emplace_back();
    std::vector<VertexId>& group = groups.back();
    pending[seed] = false;
    group.push_back(seed);
    for (std::size_t i = group.size() - 1; i < group.size() && group.size() < size; ++i) {
      for (const HalfedgeId h : topology.fan(group[i])) {
        if (!pending[topology.to(h)]) continue;
        pending[topology.to(h)] = false;
        group.push_back(topology.to(h));
      }
    }
  }
  return groups;
}

/// Fairs one part after another, each with a margin that its neighbours fair again.
int fair_in_parts(const Problem& problem, const Polygons& polygons, const Region& region,
                  std::vector<Vector>& values, const Progress& progress) {
  const Topology& topology = polygons.cage.topology;
  const auto added = std::lower_bound(region.vertices.begin(), region.vertices.end(),
                                      VertexId(topology.vertex_count()));
  const std::vector<VertexId> vertices(region.vertices.begin(), added);
  const std::vector<std::vector<VertexId>> parts =
      compact_groups(topology, vertices, vertices.size() * quads_in_a_part / region.quads.size());
  const auto count = static_cast<double>(parts.size());
  int iterations = 0;
  double done = 0;
  for (const std::vector<VertexId>& part : parts) {
    const Region window =
        polygons.region_round(also_in(widened(topology, part, margin_rings), vertices));
    iterations = std::max(iterations, Fairer(problem, polygons, window, values)
                                          .run(progress.part(done / count, (done + 1) / count)));
    ++done;
  }
  return iterations;
}

}  // namespace

int fair_geometrically(const Problem& problem, const Polygons& polygons, const Region& region,
                       std::vector<Vector>& values, const StoppingRule& stop,
                       const Progress& progress) {
  Fairer fairer(problem, polygons, region, values);
  const int iterations =
      minimise_energy(problem, region, values, Derivatives::second,
                      fairer.wants_every_face() ? start_stop : stop, progress.part(0, 0.3));
  const Progress rest = progress.part(0.3, 1);
  return std::max(iterations, region.quads.size() <= 2 * quads_in_a_part
                                  ? fairer.run(rest)
                                  : fair_in_parts(problem, polygons, region, values, rest));
}

}  // namespace fairshell::g1
