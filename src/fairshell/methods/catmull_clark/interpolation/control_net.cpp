#include "fairshell/methods/catmull_clark/interpolation/control_net.hpp"

#include <utility>

#include "fairshell/mesh/split.hpp"
#include "fairshell/methods/catmull_clark/rules/refine.hpp"
#include "fairshell/support/assert.hpp"
#include "fairshell/support/limits.hpp"

namespace fairshell::interpolation {
namespace {

/// From here a crease is fully sharp for at least one subdivision.
constexpr double least_hinge_sharpness = 1;

}  // namespace

ControlNet::ControlNet(Cage base, int levels) : cage(std::move(base)) {
  if (levels > 0) {
    limits::patches.check(
        static_cast<long long>(cage.topology.halfedge_count()) << (2 * levels - 2), "the surface");
  }
  while (this->levels() < levels) {
    Cage fine = refine(cage);
    coarser.push_back(std::exchange(cage, std::move(fine)));
  }
  real_faces = cage.topology.faces();
  base_faces.reserve(real_faces.size());
  for (const FaceId f : this->base().topology.faces()) {
    base_faces.insert(base_faces.end(), faces_in(f).size(), f);
  }
  FAIRSHELL_ASSERT(base_faces.count() == cage.topology.face_count());
}

IdRange<FaceId> ControlNet::faces_in(FaceId base_face) const {
  if (coarser.empty()) return {base_face.index(), base_face.index() + 1};
  const IdRange<HalfedgeId> corners = base().topology.halfedges(base_face);
  const int per_corner = 1 << (2 * levels() - 2);
  return {corners[0].index() * per_corner, (corners[0].index() + corners.size()) * per_corner};
}

std::vector<HalfedgeId> ControlNet::sides_along(HalfedgeId base_side) const {
  std::vector<HalfedgeId> sides{base_side};
  for (const Cage& level : coarser) {
    std::vector<HalfedgeId> halves;
    for (const HalfedgeId h : sides) {
      halves.insert(halves.end(), {first_half(h), second_half(level.topology, h)});
    }
    sides = std::move(halves);
  }
  return sides;
}

Sharpness hinges_of(const ControlNet& net) {
  Sharpness hinges = sharpness_of(net.cage);
  hinges.rule = CreaseRule::uniform;
  std::replace_if(hinges.edges.begin(), hinges.edges.end(), is_semi_sharp, 0.0);
  std::replace_if(hinges.vertices.begin(), hinges.vertices.end(), is_semi_sharp, 0.0);

  const Cage& base = net.base();
  for (const EdgeId e : base.topology.edges()) {
    if (base.edge_sharpness[e] < least_hinge_sharpness || base.topology.is_boundary(e)) continue;
    for (const HalfedgeId h : net.sides_along(base.topology.halfedge(e))) {
      hinges.edges[net.cage.topology.edge(h)] = infinitely_sharp;
    }
  }
  for (const VertexId v : base.topology.vertices()) {
    if (base.vertex_sharpness[v] >= least_hinge_sharpness) hinges.vertices[v] = infinitely_sharp;
  }
  return hinges;
}

PatchSurface over_base(PatchSurface surface, const ControlNet& net) {
  for (auto coarse = net.coarser.rbegin(); coarse != net.coarser.rend(); ++coarse) {
    surface = unsplit(std::move(surface), coarse->topology);
  }
  // Beside dummy faces the boundary was a smooth edge.
  for (const EdgeId e : surface.topology.edges()) {
    if (surface.topology.is_boundary(e)) surface.joins[e] = Join::sharp;
  }
  return surface;
}

}  // namespace fairshell::interpolation
