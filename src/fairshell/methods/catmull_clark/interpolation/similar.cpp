// The method `similar` (Lai and Cheng 2006). The cage is subdivided, and its own limit, scaled to
// the size of the vertices, is the reference. The surface then meets the requirements with
// derivatives as nearly parallel to the reference's as they allow, and so keeps its shape.
#include "fairshell/mesh/components.hpp"
#include "fairshell/methods/catmull_clark/interpolation/dummy_ring.hpp"
#include "fairshell/methods/catmull_clark/interpolation/minimise.hpp"
#include "fairshell/methods/catmull_clark/interpolation/similarity.hpp"
#include "fairshell/support/limits.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell::interpolation {
namespace {

constexpr StoppingRule similar_stop{1e-6, 0, 5000};
/// Of their distance from the origin. Limit points that spread less are one point, and give no
/// scale.
constexpr double least_spread = 1e-12;

/// One subdivision leaves a single free point on each edge. If both its ends have normals, each
/// such point decides the next along the mesh, and the surface ripples or cannot exist at all.
int levels_needed(const Job& job) {
  const Cage& cage = job.mesh.cage;
  IdVector<VertexId, bool> has_normal(cage.points.size(), false);
  for (const VertexNormal& normal : job.mesh.normals) has_normal[normal.vertex] = true;
  for (const HalfedgeId h : cage.topology.halfedges()) {
    if (!has_normal[cage.topology.from(h)] || !has_normal[cage.topology.to(h)]) continue;
    job.report.warn(Severity::note,
                    "the mesh was subdivided twice, to make room for normals at both ends of " +
                        cage.describe(cage.topology.edge(h)));
    return 2;
  }
  return 1;
}

ControlNet ringed_net(Cage base, int levels) {
  ControlNet net(std::move(base), levels);
  add_dummy_ring(net);
  return net;
}

/// The job's cage with the reference's points.
Cage reference_cage(const Job& job, const Mesh& reference) {
  const auto refuse = [](const std::string& fault) {
    throw Error(
        ErrorCode::invalid_option,
        "the reference " + fault + "; make it from a copy of the mesh, by moving vertices only");
  };
  const Mesh& input = job.input;
  if (reference.points.size() != input.points.size() ||
      reference.faces.count() != input.faces.count()) {
    refuse("has " + counted(reference.points.count(), "vertex", "vertices") + " and " +
           counted(reference.faces.count(), "face") + ", but the mesh has " +
           std::to_string(input.points.count()) + " and " + std::to_string(input.faces.count()));
  }
  for (const FaceId f : input.faces.ids()) {
    const FaceList::Loop own = input.faces[f];
    const FaceList::Loop other = reference.faces[f];
    if (std::is_permutation(own.begin(), own.end(), other.begin(), other.end())) continue;
    refuse("differs from the mesh in face " + std::to_string(f.index() + input.first_number));
  }
  Cage cage = job.mesh.cage;
  for (const VertexId v : cage.points.ids()) {
    cage.points[v] = reference.points[cage.provenance.input_vertex[v]];
    if (!(cage.points[v].array().abs() <= limits::largest_coordinate).all()) {
      refuse("has no usable position for " + job.mesh.cage.describe(v));
    }
  }
  if (cage.diagonal() < limits::smallest_diagonal) refuse("has no size");
  return cage;
}

struct Spread {
  Point centre = Point::Zero();
  /// The root of the summed squares of the distances from it.
  double norm = 0;
};

Spread spread_of(const PointMatrix& points, const std::vector<int>& rows) {
  const PointMatrix chosen =
      multiply(selection_matrix(rows, static_cast<int>(points.rows())), points);
  const Point centre = chosen.colwise().mean();
  return {centre, (chosen.rowwise() - centre.transpose()).norm()};
}

/// The paper's Ĝ. Each component of the reference is moved and scaled so that its limit points have
/// the centre and the spread of the vertices that they stand for. One factor serves all axes, since
/// a factor for each would depend on how the mesh is turned.
void scale_to_vertices(const Requirements& requirements, ControlNet& net) {
  const Topology& topology = net.cage.topology;
  const Components components = connected_components(topology);
  const auto component_of = [&](VertexId v) {
    return components.of_face[topology.face(topology.halfedge(v))];
  };
  IdVector<ComponentId, std::vector<int>> rows(components.faces.size());
  for (int row = 0; row < requirements.targets.rows(); ++row) {
    rows[component_of(requirements.vertices[row])].push_back(row);
  }
  const Eigen::VectorXd offsets = offsets_from(requirements.origin, net.cage.points);
  const PointMatrix limits = multiply(requirements.limits, as_points(offsets));

  struct Scaling {
    Vector from = Vector::Zero();
    Vector to = Vector::Zero();
    double factor = 1;
  };
  IdVector<ComponentId, Scaling> scalings(rows.size());
  for (const ComponentId component : rows.ids()) {
    if (rows[component].empty()) continue;
    const Spread from = spread_of(limits, rows[component]);
    const Spread to = spread_of(requirements.targets, rows[component]);
    const bool has_scale = to.norm > 0 && from.norm > least_spread * from.centre.norm();
    scalings[component] = {from.centre, to.centre, has_scale ? to.norm / from.norm : 1};
  }
  for (const VertexId v : topology.vertices()) {
    const auto& [from, to, factor] = scalings[component_of(v)];
    const Vector offset = offsets.segment<3>(3 * v.index());
    net.cage.points[v] = requirements.origin + (to + factor * (offset - from));
  }
}

}  // namespace

Solution solve_similar(const Job& job) {
  const SimilarOptions& options = job.options.similar;
  const int levels = levels_needed(job);
  ControlNet ringed = ringed_net(job.mesh.cage, levels);
  FeasibleSet feasible(ringed, requirements_of(job, ringed));
  Solution solution{std::move(ringed), std::move(feasible)};
  ControlNet& net = solution.net;

  const IdVector<VertexId, Point> own = net.cage.points;
  if (options.reference)
    net.cage.points = ringed_net(reference_cage(job, *options.reference), levels).cage.points;
  scale_to_vertices(solution.feasible.requirements(), net);
  const IdVector<VertexId, Point> reference = net.cage.points;
  const Similarity similarity(net);

  // Scaling has lifted flat regions out of their planes.
  const PointLocks& locks = solution.feasible.locks();
  for (const VertexId v : own.ids()) {
    if (!locks.is_free(v)) net.cage.points[v] = own[v] + locks.allowed(v, reference[v] - own[v]);
  }
  solution.feasible.satisfy(net);

  StoppingRule stop = similar_stop;
  stop.max_iterations = options.max_iterations.value_or(stop.max_iterations);
  const Quadratic energy{
      [&](const Eigen::VectorXd& x, Eigen::VectorXd& y) { similarity.apply(x, y); },
      similarity.diagonal()};
  if (!minimise(energy, reference, stop, job.progress, solution) && !options.max_iterations) {
    warn_of_early_stop(job.report);
  }
  return solution;
}

}  // namespace fairshell::interpolation
