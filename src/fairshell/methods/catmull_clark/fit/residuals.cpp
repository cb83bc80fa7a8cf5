#include "fairshell/methods/catmull_clark/fit/residuals.hpp"

#include <algorithm>

#include "fairshell/mesh/reach.hpp"
#include "fairshell/methods/catmull_clark/rules/refine.hpp"
#include "fairshell/remesh/walk.hpp"
#include "fairshell/support/parallel.hpp"

namespace fairshell::fit {
namespace {

/// The chords between limit points sag inside a curved surface, and the control points lie outside
/// it. With this share of the limit, the triangles between the samples straddle the surface evenly.
constexpr double share_of_limit = 0.7;

// Shares of the tolerance.
constexpr double negligible_gap = 0.35;
/// A walk that ends further away may have stopped at a flaw of the mesh.
constexpr double doubtful_gap = 0.65;

SparseMatrix sampling_stencils(const AnchoredCage& fine) {
  const Topology& topology = fine.cage.topology;
  SparseMatrix matrix(topology.vertex_count(), topology.vertex_count());
  matrix.reserve(Eigen::Index{9} * topology.vertex_count());
  const Sharpness sharpness = sharpness_of(fine.cage);
  std::vector<std::pair<int, double>> row;
  for (const VertexId v : topology.vertices()) {
    row.clear();
    const VertexRule rule = final_rule(topology, sharpness, v);
    if (rule == VertexRule::crease) {
      for_each_spoke(topology, v, [&](const Spoke& spoke) {
        if (sharpness.edges[spoke.edge] > 0)
          row.emplace_back(spoke.tip.index(), share_of_limit / 6);
      });
    } else if (rule != VertexRule::corner) {
      const double n = topology.face_count(v);
      for (const HalfedgeId h : topology.fan(v)) {
        row.emplace_back(topology.to(h).index(), share_of_limit * 4 / (n * (n + 5)));
        row.emplace_back(topology.to(topology.next(h)).index(), share_of_limit / (n * (n + 5)));
      }
    }
    double own = 1;
    for (const auto& [column, weight] : row) own -= weight;
    row.emplace_back(v.index(), own);
    std::sort(row.begin(), row.end());
    matrix.startVec(v.index());
    for (const auto& [column, weight] : row) matrix.insertBack(v.index(), column) = weight;
  }
  matrix.finalize();
  return matrix;
}

/// Two triangles to a quad. Only the boundary is a feature.
remesh::TriangleMesh halve_quads(const Cage& cage) {
  const Topology& topology = cage.topology;
  remesh::TriangleMesh mesh;
  mesh.points = cage.points;
  mesh.halfedges.reserve(std::size_t{6} * topology.face_count());
  for (const FaceId f : topology.faces()) {
    const FaceList::Loop v = topology.vertices(f);
    const HalfedgeId first = mesh.add_face(v[0], v[1], v[2]);
    mesh.join(mesh.previous(first), mesh.previous(mesh.add_face(v[2], v[3], v[0])));
  }
  const auto made = [](HalfedgeId h) { return HalfedgeId(h.index() + h.index() / 2); };
  for (const HalfedgeId h : topology.halfedges()) {
    if (topology.twin(h).valid()) {
      mesh.join(made(h), made(topology.twin(h)));
    } else {
      mesh.set_line(made(h), remesh::Line::feature);
    }
  }
  mesh.find_fans();
  return mesh;
}

}  // namespace

Residuals::Residuals(const AnchoredCage& halved, const Goal& goal)
    : goal_(goal),
      reference_(goal.reference.mesh),
      fine_(refined(halved)),
      refinement_(refinement_matrix(halved.cage)),
      sampling_(sampling_stencils(fine_)),
      surface_(halve_quads(fine_.cage)),
      samples_(fine_.feet.size()),
      matches_(goal.targets.size()) {}

void Residuals::measure(const std::vector<Point>& halved_points, Effort effort) {
  apply_stencils(refinement_, halved_points[0].data(), fine_.cage.points.front().data());
  apply_stencils(sampling_, fine_.cage.points.front().data(), surface_.points.front().data());
  measure_to_mesh(effort);
  measure_to_targets(effort);
}

void Residuals::measure_to_mesh(Effort effort) {
  const auto measure_one = [&](VertexId v) {
    Sample& sample = samples_[v] = {};
    if (kind(v) == remesh::VertexKind::corner) return;
    const bool smooth = kind(v) == remesh::VertexKind::smooth;
    const Point& point = surface_.points[v];
    remesh::Foot foot = nearest_for(kind(v), reference_, fine_.feet[v], point);
    const double gap = (foot.point - point).norm();
    if (effort == Effort::thorough && smooth && gap > doubtful_gap * goal_.tolerance) {
      if (const auto nearer = goal_.tree.nearest_facing(point, surface_.normal(v), 0.9 * gap)) {
        foot = {reference_.sides(FaceId(nearer->triangle))[0],
                goal_.tree.triangles().at(nearer->triangle, nearer->weights)};
      }
    }
    fine_.feet[v] = foot.halfedge;
    sample.to_mesh = foot.point - point;
    sample.axis = smooth ? reference_.normal(reference_.face(foot.halfedge))
                         : reference_.along(foot.halfedge).normalized();
  };
  parallel_for(samples_.ids(), measure_one, 2048);
}

/// One triangle for each half of a quad of the first subdivision.
TriangleTree Residuals::coarse_tree() const {
  const Topology& topology = fine_.cage.topology;
  IndexedTriangles triangles{surface_.points, {}};
  for (int first = 0; first < topology.face_count(); first += 2) {
    const auto corner = [&](int k) {
      return topology.vertices(FaceId(first / 4 * 4 + (first + k) % 4))[0].index();
    };
    triangles.corners.push_back({corner(0), corner(1), corner(2)});
  }
  return TriangleTree(std::move(triangles));
}

Residuals::Match Residuals::match_from(HalfedgeId start, const Point& point) const {
  const remesh::Foot foot = nearest_on_surface(surface_, start, point);
  const auto offset = [&](HalfedgeId h) { return (surface_.start(h) - foot.point).squaredNorm(); };
  HalfedgeId nearest = foot.halfedge;
  for (const HalfedgeId h : surface_.sides(surface_.face(nearest))) {
    if (offset(h) < offset(nearest)) nearest = h;
  }
  return {foot.halfedge, surface_.from(nearest), point - foot.point};
}

/// A target that the surface has not reached should pull on its own side of a thin wall.
Residuals::Match Residuals::search_for(const Target& target, const TriangleTree& coarse) const {
  const auto match_near = [&](const TriangleTree::Nearest& nearest) {
    const FaceId quad(2 * nearest.triangle + 1);
    return match_from(surface_.sides(FaceId(2 * quad.index()))[0], target.point);
  };
  const TriangleTree::Nearest nearest = coarse.nearest(target.point);
  Match match = match_near(nearest);
  if (match.gap.norm() < doubtful_gap * goal_.tolerance) return match;
  const auto facing =
      coarse.nearest_facing(target.point, target.normal, nearest.distance + 2 * goal_.tolerance);
  return facing ? match_near(*facing) : match;
}

void Residuals::measure_to_targets(Effort effort) {
  const double negligible = negligible_gap * goal_.tolerance;
  const int count = static_cast<int>(matches_.size());
  std::vector<int> doubtful;
  parallel_blocks(count, 2048, [&](int first, int last) {
    for (int i = first; i < last; ++i) {
      Match& match = matches_[i];
      if (!match.foot.valid() || (effort == Effort::quick && match.gap.norm() < negligible))
        continue;
      match = match_from(match.foot, goal_.targets[i].point);
    }
  });
  for (int i = 0; effort == Effort::thorough && i < count; ++i) {
    if (!matches_[i].foot.valid() || matches_[i].gap.norm() > goal_.tolerance)
      doubtful.push_back(i);
  }
  if (!doubtful.empty()) {
    const TriangleTree coarse = coarse_tree();
    parallel_for(doubtful, [&](int i) {
      const Match found = search_for(goal_.targets[i], coarse);
      if (!matches_[i].foot.valid() || found.gap.norm() < matches_[i].gap.norm())
        matches_[i] = found;
    });
  }
}

double Residuals::thickness_at(VertexId sample) const {
  const Point foot = surface_.points[sample] + samples_[sample].to_mesh;
  const Vector& normal = samples_[sample].axis;
  const auto other = goal_.tree.nearest_facing(foot, -normal, 4 * goal_.tolerance);
  return other ? (foot - goal_.tree.triangles().at(other->triangle, other->weights)).dot(normal)
               : 0;
}

std::vector<VertexId> Residuals::samples_in(const std::vector<FaceId>& quads) const {
  std::vector<FaceId> faces;
  for (const FaceId quad : quads) {
    for (int k = 0; k < 16; ++k) faces.emplace_back(16 * quad.index() + k);
  }
  return vertices_of(fine_.cage.topology, faces);
}

IdVector<FaceId, double> Residuals::largest_by_quad(
    const IdVector<VertexId, double>& values) const {
  const Topology& topology = fine_.cage.topology;
  IdVector<FaceId, double> largest(topology.face_count() / 16, 0.0);
  for (const FaceId f : topology.faces()) {
    double& entry = largest[FaceId(f.index() / 16)];
    for (const VertexId v : topology.vertices(f)) entry = std::max(entry, values[v]);
  }
  return largest;
}

}  // namespace fairshell::fit
