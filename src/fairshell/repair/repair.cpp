// Repair works on a polygon soup, in which any number of faces may meet at an edge. Degenerate and
// repeated elements go first, and again after each step that can make new ones: welding seams, and
// dissolving faces without area. Then sides are paired into oriented sheets, and a vertex where
// sheets only touch gets a copy for each. What remains is a manifold.
#include "fairshell/repair/repair.hpp"

#include <algorithm>

#include "fairshell/repair/degenerate.hpp"
#include "fairshell/repair/fans.hpp"
#include "fairshell/repair/join_triangles.hpp"
#include "fairshell/repair/orient.hpp"
#include "fairshell/repair/repeated_faces.hpp"
#include "fairshell/repair/validate.hpp"
#include "fairshell/repair/weld.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

/// Returns how many corners were repeats, which is the input's doing only the first time.
int remove_degeneracies(RepairState& state) {
  const int repeats = simplify_loops(state);
  collapse_zero_length_edges(state);
  state.report.repairs.repeated_faces += state.soup.drop_faces(find_repeated_faces(state.soup));
  return repeats;
}

void report_split_vertices(const SeparatedFans& fans, RepairState& state) {
  std::vector<VertexId> split(fans.origin.begin() + fans.first_copy.index(), fans.origin.end());
  if (split.empty()) return;
  std::sort(split.begin(), split.end());
  const auto count = static_cast<int>(std::unique(split.begin(), split.end()) - split.begin());
  state.report.repairs.split_vertices += count;
  state.report.warn(Severity::input,
                    "split " + counted(count, "non-manifold vertex", "non-manifold vertices") +
                        " where sheets touch, first " + describe(state.soup.input(), split[0]));
}

IdVector<VertexId, VertexId> find_survivors(const Cage& cage, RepairState& state) {
  IdVector<VertexId, VertexId> survivor(state.soup.vertex_count());
  for (const VertexId used : cage.provenance.input_vertex) survivor[used] = used;
  for (const VertexId v : survivor.ids()) {
    survivor[v] = survivor[state.survivor(v)];
    if (!survivor[v].valid() && state.survivor(v) == v) ++state.report.repairs.unused_vertices;
  }
  return survivor;
}

Cage make_cage(const PolygonSoup& soup, SeparatedFans fans) {
  IdVector<VertexId, Point> points;
  points.reserve(fans.origin.size());
  for (const VertexId v : fans.origin) points.add(soup.point(v));
  Cage cage(std::move(fans.topology), std::move(points));
  cage.provenance.input_vertex = std::move(fans.origin);
  for (const FaceId f : soup.faces().ids()) cage.provenance.input_face[f] = soup.input_face(f);
  cage.provenance.first_number = soup.input().first_number;
  return cage;
}

}  // namespace

RepairedMesh repair_mesh(const Mesh& mesh, const Options& options, Report& report) {
  const bool uses_normals = options.use_mesh_normals || options.creases.from_normals;
  RepairState state{PolygonSoup(mesh, uses_normals ? CornerNormals::keep : CornerNormals::drop),
                    DisjointSets(mesh.points.count()), report};
  const PolygonSoup& soup = state.soup;

  report.repairs.repeated_corners += remove_degeneracies(state);
  if (options.repair.weld && weld_seams(state, options.repair.weld_tolerance))
    remove_degeneracies(state);
  if (dissolve_zero_area_faces(state)) remove_degeneracies(state);
  if (soup.faces().count() == 0) {
    throw Error(ErrorCode::invalid_mesh, "no face of the mesh has an area: the vertices of " +
                                             describe(mesh, FaceId(0)) + " lie on a line");
  }
  if (options.repair.weld) hint_at_open_seams(soup, options.repair.weld_tolerance, report);
  if (options.repair.join_triangles) join_triangles(state, options);

  IdVector<HalfedgeId, HalfedgeId> twins = sew_and_orient(state);
  SeparatedFans fans = separate_fans(soup.faces(), soup.vertex_count(), std::move(twins));
  report_split_vertices(fans, state);

  RepairedMesh repaired{make_cage(soup, std::move(fans)), {}, soup.normals()};
  repaired.survivor = find_survivors(repaired.cage, state);
  return repaired;
}

}  // namespace fairshell
