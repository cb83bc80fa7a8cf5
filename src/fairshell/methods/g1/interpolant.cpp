#include "fairshell/methods/g1/interpolant.hpp"

#include <numeric>

#include "fairshell/mesh/reach.hpp"
#include "fairshell/mesh/split.hpp"
#include "fairshell/methods/g1/defaults.hpp"
#include "fairshell/methods/g1/fairing.hpp"
#include "fairshell/methods/g1/features.hpp"
#include "fairshell/methods/g1/inset.hpp"
#include "fairshell/methods/g1/local_space.hpp"
#include "fairshell/methods/g1/quad_forces.hpp"
#include "fairshell/methods/g1/resolution.hpp"
#include "fairshell/methods/g1/solver.hpp"
#include "fairshell/support/filter.hpp"
#include "fairshell/support/sorted.hpp"

namespace fairshell::g1 {
namespace {

Cage as_quads(const Cage& input, std::optional<Cage>& unsplit) {
  Cage cage = with_boundary_corners(input);
  if (const std::vector<FaceId> faces = overstretched_faces(cage); !faces.empty()) {
    cage = inset(cage, faces);
  }
  if (cage.topology.all_quads()) return cage;
  unsplit = std::move(cage);
  return split_into_quads(*unsplit);
}

/// A prescribed normal says that the vertex is no tip.
std::vector<VertexId> cone_tips(const Cage& cage, const std::vector<VertexNormal>& normals,
                                const G1Options& options, std::optional<double> crease_angle) {
  std::vector<VertexId> tips;
  if (fairing_of(options) == Fairing::parametric) return tips;
  for (const VertexId v : cage.topology.vertices()) {
    const auto is_here = [&](const VertexNormal& normal) { return normal.vertex == v; };
    if (is_cone_tip(cage, v, crease_angle) && std::none_of(normals.begin(), normals.end(), is_here))
      tips.push_back(v);
  }
  return tips;
}

}  // namespace

Interpolant::Interpolant(const Cage& cage, const std::vector<VertexNormal>& normals,
                         const G1Options& options, std::optional<double> crease_angle,
                         const Progress& progress)
    : problem_(as_quads(cage, unsplit_), cage.points.count(), normals,
               cone_tips(cage, normals, options, crease_angle), options),
      values_(problem_.space.size()),
      energies_(polygons().topology.face_count()) {
  if (problem_.options.fairing != Fairing::parametric)
    curves_ = HeldCurves(problem_.space, faces());
  const double total = problem_.cage.topology.face_count();
  double done = 0;
  for (const Region& region : separate_regions(problem_.cage.topology)) {
    const double share = static_cast<double>(region.quads.size()) / total;
    iterations_ =
        std::max(iterations_, solve(region, full_stop, progress.part(done, done + share)));
    done += share;
  }
  parallel_for(polygons().topology.faces(), [&](FaceId f) { measure_energy(f); });
}

int Interpolant::solve(const Region& region, const StoppingRule& stop, const Progress& progress) {
  curves_.hold(problem_, faces(), region, values_);
  set_defaults(problem_, region, values_);
  if (problem_.options.fairing == Fairing::parametric) {
    return minimise_energy(problem_, region, values_, Derivatives::second, stop, progress);
  }
  if (problem_.options.fairing == Fairing::automatic) {
    curves_.release_at_kinks(problem_, faces(), region);
  }
  const int iterations = fair_geometrically(problem_, faces(), region, values_, stop, progress);
  return std::max(iterations, release_curves_at_folds(region));
}

// A curve that is fair by itself can cut across a narrow face beside it. The surface's energy knows
// of that face, and so is left to shape the curves there, within their planes.
int Interpolant::release_curves_at_folds(const Region& region) {
  const Topology& topology = polygons().topology;
  const std::vector<FaceId> folded =
      parallel_filter(faces_round(topology, curves_.vertices_in(region)), [&](FaceId f) {
        // The free vertices of an inset can undo its folds, and leave the curves fair.
        const FaceList::Loop loop = topology.vertices(f);
        const auto is_given = [&](VertexId v) { return problem_.is_given(v); };
        return std::all_of(loop.begin(), loop.end(), is_given) &&
               faces().folds(problem_.space, values_, f);
      });
  if (folded.empty()) return 0;
  const Region near = faces().region_round(also_in(vertices_of(topology, folded), region.vertices));
  curves_.release(problem_, faces(), near);
  return minimise_energy(problem_, near, values_, Derivatives::second, start_stop);
}

void Interpolant::measure_energy(FaceId face) {
  energies_[face] = 0;
  for (const FaceId quad : faces().quads_of(face)) {
    energies_[face] +=
        energy_of_poles({problem_.weights(quad)}, problem_.space.local_poles(quad, values_));
  }
}

double Interpolant::energy() const {
  return std::accumulate(energies_.begin(), energies_.end(), 0.0);
}

void Interpolant::write_face(FaceId face, PatchSurface& surface) const {
  if (polygons().holes[face]) return;
  const IdRange<ChartId> charts = surface.charts.of(face);
  for (int place = 0; place < charts.size(); ++place) {
    surface.pieces[charts[place]] = faces().chart_pieces(problem_.space, values_, face, place);
  }
}

Join Interpolant::join(EdgeId e) const {
  const Space& space = problem_.space;
  if (!unsplit_) return space.join(e);
  const HalfedgeId h = unsplit_->topology.halfedge(e);
  return std::min(space.join(space.topology().edge(first_half(h))),
                  space.join(space.topology().edge(second_half(unsplit_->topology, h))));
}

PatchSurface Interpolant::surface() const {
  const Topology& topology = polygons().topology;
  PatchSurface surface(topology, polygons().provenance);
  parallel_for(topology.faces(), [&](FaceId f) { write_face(f, surface); });
  parallel_for(
      topology.edges(), [&](EdgeId e) { surface.joins[e] = join(e); }, 1024);
  for (const VertexId v : topology.vertices()) {
    if (problem_.space.star(v).tangent_count == 0) surface.singular_vertices.push_back(v);
  }
  return surface;
}

Untangled Interpolant::remove_folds(PatchSurface& surface, const std::vector<FaceId>& suspects,
                                    const Progress& progress) {
  const auto find_space = [&](const Tangle& tangle) {
    std::vector<PlacedQuad> placed;
    for (const FaceId face : tangle.faces) {
      const IdRange<FaceId> quads = faces().quads_of(face);
      for (int i = 0; i < quads.size(); ++i)
        placed.push_back({quads[i], quads.size() == 4 ? i : 0});
    }
    const Region region = faces().region_round(tangle.vertices);
    return local_space_of(problem_, region, placed, curves_.plane_locks(problem_, faces(), region),
                          values_);
  };
  Untangled untangled = fairshell::remove_folds(surface, polygons(), suspects, find_space,
                                                FoldEffort::brief, progress);
  parallel_for(untangled.bent, [&](FaceId f) { measure_energy(f); });
  return untangled;
}

}  // namespace fairshell::g1
