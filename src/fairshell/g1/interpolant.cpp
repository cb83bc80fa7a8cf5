#include "fairshell/g1/interpolant.hpp"

#include "fairshell/g1/defaults.hpp"
#include "fairshell/g1/features.hpp"
#include "fairshell/g1/inset.hpp"
#include "fairshell/g1/solver.hpp"
#include "fairshell/mesh/split.hpp"
#include "fairshell/support/parallel.hpp"

namespace fairshell::g1 {
namespace {

Cage as_quads(const Cage& input, std::optional<Topology>& unsplit) {
  Cage cage = with_boundary_corners(input);
  if (const std::vector<FaceId> faces = overstretched_faces(cage); !faces.empty()) {
    cage = inset(cage, faces);
  }
  if (cage.topology.all_quads()) return cage;
  unsplit = cage.topology;
  return split_into_quads(cage);
}

}  // namespace

Interpolant::Interpolant(const Cage& cage, const std::vector<VertexNormal>& normals,
                         const G1Options& options, const Progress& progress)
    : problem_(as_quads(cage, unsplit_), cage.points.count(), normals, options),
      values_(problem_.space.size()) {
  const Region all(problem_.cage.topology);
  set_defaults(problem_, all, values_);
  iterations_ = minimise_energy(problem_, all, values_, {1e-9}, progress);
}

PatchSurface Interpolant::surface() const {
  const Cage& cage = problem_.cage;
  const Space& space = problem_.space;
  PatchSurface surface(cage.topology, cage.provenance);
  parallel_for(cage.topology.faces(), [&](FaceId f) {
    if (cage.holes[f]) return;
    const std::array<Piece, 4> pieces = pieces_of(space.net(f, values_));
    surface.pieces[ChartId(f.index())].assign(pieces.begin(), pieces.end());
  });
  parallel_for(
      cage.topology.edges(), [&](EdgeId e) { surface.joins[e] = space.join(e); }, 1024);
  for (const VertexId v : cage.topology.vertices()) {
    if (space.star(v).tangent_count == 0) surface.singular_vertices.push_back(v);
  }
  if (unsplit_) return unsplit(std::move(surface), *unsplit_);
  return surface;
}

double Interpolant::energy() const {
  return g1::energy(problem_, Region(problem_.cage.topology).quads, values_);
}

}  // namespace fairshell::g1
