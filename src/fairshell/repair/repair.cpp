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
int tidy(Draft& draft) {
  const int repeats = simplify_loops(draft);
  collapse_zero_length_edges(draft);
  draft.report.repairs.repeated_faces += draft.soup.drop_faces(find_repeated_faces(draft.soup));
  return repeats;
}

void report_split_vertices(const SeparatedFans& fans, Draft& draft) {
  std::vector<VertexId> split(fans.origin.begin() + fans.first_copy.index(), fans.origin.end());
  if (split.empty()) return;
  std::sort(split.begin(), split.end());
  const auto count = static_cast<int>(std::unique(split.begin(), split.end()) - split.begin());
  draft.report.repairs.split_vertices += count;
  draft.report.warn(Severity::input,
                    "split " + counted(count, "non-manifold vertex", "non-manifold vertices") +
                        " where sheets touch, first " + describe(draft.soup.input(), split[0]));
}

IdVector<VertexId, VertexId> find_survivors(const Cage& cage, Draft& draft) {
  IdVector<VertexId, VertexId> survivor(draft.soup.vertex_count());
  for (const VertexId used : cage.provenance.input_vertex) survivor[used] = used;
  for (const VertexId v : survivor.ids()) {
    survivor[v] = survivor[draft.survivor(v)];
    if (!survivor[v].valid() && draft.survivor(v) == v) ++draft.report.repairs.unused_vertices;
  }
  return survivor;
}

Cage make_cage(const Soup& soup, SeparatedFans fans) {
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
  Draft draft{Soup(mesh, uses_normals ? CornerNormals::keep : CornerNormals::drop),
              DisjointSets(mesh.points.count()), report};
  const Soup& soup = draft.soup;

  report.repairs.repeated_corners += tidy(draft);
  if (options.repair.weld && weld_seams(draft, options.repair.weld_tolerance)) tidy(draft);
  if (dissolve_zero_area_faces(draft)) tidy(draft);
  if (soup.faces().count() == 0) {
    throw Error(ErrorCode::invalid_mesh, "no face of the mesh has an area: the vertices of " +
                                             describe(mesh, FaceId(0)) + " lie on a line");
  }
  if (options.repair.join_triangles) join_triangles(draft, options);

  IdVector<HalfedgeId, HalfedgeId> twins = sew_and_orient(draft);
  SeparatedFans fans = separate_fans(soup.faces(), soup.vertex_count(), std::move(twins));
  report_split_vertices(fans, draft);

  RepairedMesh repaired{make_cage(soup, std::move(fans)), {}, soup.normals()};
  repaired.survivor = find_survivors(repaired.cage, draft);
  return repaired;
}

}  // namespace fairshell
