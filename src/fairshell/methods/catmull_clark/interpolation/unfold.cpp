#include "fairshell/methods/catmull_clark/interpolation/unfold.hpp"

#include "fairshell/methods/catmull_clark/interpolation/linear_surface.hpp"
#include "fairshell/support/sorted.hpp"
#include "fairshell/untangle/untangle.hpp"

namespace fairshell::interpolation {
namespace {

/// A control point shapes the faces round its own faces' vertices.
bool shapes_only(const ControlNet& net, VertexId point, const std::vector<FaceId>& base_faces) {
  const Topology& topology = net.cage.topology;
  for (const HalfedgeId h : topology.fan(point)) {
    for (const VertexId v : topology.vertices(topology.face(h))) {
      for (const HalfedgeId far : topology.fan(v)) {
        if (!sorted_contains(base_faces, net.base_faces[topology.face(far)])) return false;
      }
    }
  }
  return true;
}

LocalSpace space_within(const Tangle& tangle, const LinearSurface& linear, Solution& solution) {
  std::vector<VertexId> unknowns;
  for (const VertexId v : linear.points_of(tangle.faces)) {
    if (!solution.feasible.locks().is_held(v) && shapes_only(solution.net, v, tangle.faces)) {
      unknowns.push_back(v);
    }
  }
  const FeasibleMoves local = solution.feasible.among(unknowns);
  const auto commit = [&points = solution.net.cage.points, local](const PointMatrix& change) {
    const PointMatrix moves = local.spread * change;
    for (int row = 0; row < moves.rows(); ++row) points[local.moved[row]] += moves.row(row);
  };
  return {linear.pole_matrix(tangle.faces, local.moved) * local.spread, local.project, commit};
}

}  // namespace

void unfold(Solution& solution, const Cage& mesh, const std::vector<FaceId>& folded,
            const std::vector<VertexId>& singular_vertices, const Progress& progress) {
  const LinearSurface linear(solution.net);
  PatchSurface surface = linear.surface();
  surface.singular_vertices = singular_vertices;
  for (const EdgeId e : mesh.topology.edges()) {
    if (is_infinite(mesh.edge_sharpness[e])) surface.joins[e] = Join::sharp;
  }
  const auto local_space_of = [&](const Tangle& tangle) {
    return space_within(tangle, linear, solution);
  };
  remove_folds(surface, mesh, folded, local_space_of, FoldEffort::patient, progress);
  solution.feasible.satisfy(solution.net);
}

}  // namespace fairshell::interpolation
