#include "fairshell/methods/catmull_clark/interpolation/unfold.hpp"

#include "fairshell/mesh/reach.hpp"
#include "fairshell/mesh/split.hpp"
#include "fairshell/methods/catmull_clark/interpolation/linear_surface.hpp"
#include "fairshell/methods/catmull_clark/rules/refine.hpp"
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

Slack slack_in(const Tangle& tangle, const LinearSurface& linear, Solution& solution) {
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
  const auto slack_of = [&](const Tangle& tangle) { return slack_in(tangle, linear, solution); };
  remove_folds(surface, mesh, folded, slack_of, progress);
  solution.feasible.satisfy(solution.net);
}

void pull_to_own_limit(Solution& solution, const Cage& mesh, const std::vector<FaceId>& faces,
                       double share) {
  Cage own = mesh;
  // Split like a mesh, so that the weight in x falls off linearly.
  Cage weights = mesh;
  std::fill(weights.points.begin(), weights.points.end(), Point::Zero());
  for (const VertexId v : vertices_of(mesh.topology, faces)) weights.points[v].x() = 1;
  for (int level = 0; level < solution.net.levels(); ++level) {
    own = refine(own);
    weights = split_into_quads(weights);
  }

  IdVector<VertexId, Point>& points = solution.net.cage.points;
  Eigen::VectorXd change = Eigen::VectorXd::Zero(3 * points.count());
  for (const VertexId v : own.points.ids()) {
    const double weight = weights.points[v].x();
    change.segment<3>(3 * v.index()) = share * weight * weight * (own.points[v] - points[v]);
  }
  solution.feasible.allow(change);
  add_change(change, points);
}

}  // namespace fairshell::interpolation
