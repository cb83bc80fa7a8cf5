#include "fairshell/repair/prepare.hpp"

#include <algorithm>

#include "fairshell/repair/cuts.hpp"
#include "fairshell/repair/sharpness.hpp"
#include "fairshell/repair/validate.hpp"
#include "fairshell/repair/vertex_normals.hpp"
#include "fairshell/support/assert.hpp"
#include "fairshell/support/limits.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

/// Each triangle makes three faces, and CAD programs grow slow with some ten thousand.
constexpr int dense_triangle_count = 5000;
/// A few strays are common. So many, if they are also a tenth of all, suggest a file cut short.
constexpr int notable_unused_vertices = 10;

void check_cage_limits(const Cage& cage) {
  const Topology& topology = cage.topology;
  IdVector<VertexId, int> valence(topology.vertex_count(), 0);
  for (const HalfedgeId h : topology.halfedges()) {
    valence[topology.from(h)] += topology.twin(h).valid() ? 1 : 2;
  }
  for (const VertexId v : topology.vertices()) {
    if (!limits::valence.allows(valence[v])) limits::valence.refuse(cage.describe(v));
  }
  for (const FaceId f : topology.faces()) {
    if (!limits::face_sides.allows(topology.side_count(f))) {
      limits::face_sides.refuse(cage.describe(f));
    }
  }
  if (cage.diagonal() < limits::smallest_diagonal) {
    throw Error(ErrorCode::limit_exceeded, "the mesh is smaller than the limit of " +
                                               to_text(limits::smallest_diagonal) +
                                               "; scale it up");
  }
}

void warn_of_dense_triangles(const Topology& topology, const Options& options, Report& report) {
  if (options.method == Method::fit) return;
  int triangles = 0;
  for (const FaceId f : topology.faces()) triangles += topology.side_count(f) == 3 ? 1 : 0;
  if (triangles < dense_triangle_count || triangles < topology.face_count() / 2) return;
  report.warn(
      Severity::input,
      "the mesh has " + counted(triangles, "triangle") + ", which make at least " +
          counted(3LL * triangles, "face") +
          " in CAD; 'fairshell fit' makes few faces of a dense scan" +
          (options.repair.join_triangles ? "" : ", and triangulated quads can be joined again"));
}

void warn_of_unused_vertices(const Mesh& mesh, Report& report) {
  const int unused = report.repairs.unused_vertices;
  if (unused < std::max(notable_unused_vertices, mesh.points.count() / 10)) return;
  report.warn(Severity::input, std::to_string(unused) + " of the " +
                                   std::to_string(mesh.points.count()) +
                                   " vertices are in no face; check that the mesh is complete");
}

std::vector<EdgeId> edges_to_cut(const InputLookup& lookup, const std::vector<Cut>& cuts) {
  std::vector<EdgeId> edges;
  for (const auto& [from, to] : cuts) {
    for (const EdgeId e : lookup.required_edges(from, to, "a cut")) edges.push_back(e);
  }
  return edges;
}

/// Whether everything that the cage keeps for its elements fits its topology and the input.
bool is_consistent(const Cage& cage, const Mesh& input) {
  const Topology& topology = cage.topology;
  const Provenance& provenance = cage.provenance;
  if (cage.points.count() != topology.vertex_count() ||
      cage.vertex_sharpness.count() != topology.vertex_count() ||
      provenance.input_vertex.count() != topology.vertex_count() ||
      cage.edge_sharpness.count() != topology.edge_count() ||
      cage.holes.count() != topology.face_count() ||
      provenance.input_face.count() != topology.face_count()) {
    return false;
  }
  for (const VertexId v : topology.vertices()) {
    if (cage.points[v] != input.points[provenance.input_vertex[v]]) return false;
  }
  for (const HalfedgeId h : topology.halfedges()) {
    const double sharpness = cage.edge_sharpness[topology.edge(h)];
    if (!(sharpness >= 0 && sharpness <= infinitely_sharp)) return false;
    if (topology.side_count(topology.face(h)) < 3 || cage.along(h).isZero(0)) return false;
  }
  return true;
}

}  // namespace

PreparedMesh prepare_mesh(const Mesh& mesh, const Options& options, Report& report) {
  validate_repair_options(options);
  validate_mesh(mesh);
  report.warnings.insert(report.warnings.end(), mesh.warnings.begin(), mesh.warnings.end());
  RepairedMesh repaired = repair_mesh(mesh, options, report);
  Cage& cage = repaired.cage;
  check_cage_limits(cage);
  warn_of_unused_vertices(mesh, report);
  warn_of_dense_triangles(cage.topology, options, report);

  if (const std::vector<Cut>& cuts = options.constraints.cuts; !cuts.empty()) {
    cage = cut_open(cage, edges_to_cut(InputLookup(mesh, cage, repaired.survivor), cuts));
  }
  const InputLookup lookup(mesh, cage, repaired.survivor);
  apply_sharpness(lookup, options, repaired, report);
  apply_holes(mesh, cage, report);
  FAIRSHELL_ASSERT(is_consistent(cage, mesh));
  std::vector<VertexNormal> normals = resolve_vertex_normals(lookup, options, repaired, report);
  return {std::move(cage), std::move(repaired.survivor), std::move(normals)};
}

}  // namespace fairshell
