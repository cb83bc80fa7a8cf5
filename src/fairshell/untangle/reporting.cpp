#include "fairshell/untangle/reporting.hpp"

#include <algorithm>

#include "fairshell/quality/intersections.hpp"
#include "fairshell/support/parallel.hpp"
#include "fairshell/support/sorted.hpp"
#include "fairshell/untangle/tangles.hpp"

namespace fairshell {
namespace {

Piece bilinear(const Point& at_00, const Point& at_10, const Point& at_11, const Point& at_01) {
  Piece piece{{}, BezierPatch(1, 1)};
  piece.patch.pole(0, 0) = at_00;
  piece.patch.pole(1, 0) = at_10;
  piece.patch.pole(1, 1) = at_11;
  piece.patch.pole(0, 1) = at_01;
  return piece;
}

std::vector<Piece> facet(const Cage& cage, FaceId f, int chart) {
  const FaceList::Loop loop = cage.topology.vertices(f);
  const auto corner = [&](int k) { return cage.points[loop[(chart + k) % loop.size()]]; };
  if (loop.size() == 4) return {bilinear(corner(0), corner(1), corner(2), corner(3))};
  return {bilinear(corner(0), (corner(0) + corner(1)) / 2, cage.centre(f),
                   (corner(0) + corner(loop.size() - 1)) / 2)};
}

/// The cage itself as a surface, with holes for all faces but the tangles'.
PatchSurface facets_of(const Cage& cage, const std::vector<Tangle>& tangles) {
  PatchSurface facets(cage.topology, cage.provenance);
  std::fill(facets.joins.begin(), facets.joins.end(), Join::sharp);
  for (const Tangle& tangle : tangles) {
    for (const FaceId f : tangle.faces) {
      const IdRange<ChartId> charts = facets.charts.of(f);
      for (int k = 0; k < charts.size() && !cage.holes[f]; ++k) {
        facets.pieces[charts[k]] = facet(cage, f, k);
      }
    }
  }
  return facets;
}

/// Keeps one for each pair of faces, in order.
void add_crossings(const PatchSurface& surface, const std::vector<Tangle>& tangles,
                   std::vector<Intersection>& all) {
  std::vector<std::vector<Intersection>> found(tangles.size());
  parallel_blocks(static_cast<int>(tangles.size()), 1, [&](int i, int /*end*/) {
    found[i] = find_intersections(surface, tangles[i].faces);
  });
  for (const std::vector<Intersection>& some : found)
    all.insert(all.end(), some.begin(), some.end());
  const auto faces = [](const Intersection& x) { return std::pair(x.face, x.other_face); };
  std::stable_sort(all.begin(), all.end(),
                   [&](const auto& a, const auto& b) { return faces(a) < faces(b); });
  all.erase(std::unique(all.begin(), all.end(),
                        [&](const auto& a, const auto& b) { return faces(a) == faces(b); }),
            all.end());
}

template <class Predicate>
void drop_crossings(std::vector<Intersection>& all, const Predicate& is_dropped) {
  all.erase(std::remove_if(all.begin(), all.end(), is_dropped), all.end());
}

}  // namespace

void report_mended(const PatchSurface& surface, const Cage& cage, std::vector<FaceId> mended,
                   Report& report) {
  report.untangled_faces = static_cast<int>(input_faces(surface, mended).size());
  if (mended.empty()) return;
  // Each new tangle is compared with all that are taken with it.
  constexpr int tangles_at_once = 32;
  std::vector<Tangle> tangles;
  while (!mended.empty()) {
    const std::vector<Tangle> some = take_tangles(surface.topology, 0, tangles_at_once, mended);
    tangles.insert(tangles.end(), some.begin(), some.end());
  }
  add_crossings(surface, tangles, report.intersections);
  add_crossings(facets_of(cage, tangles), tangles, report.mesh_intersections);
  // The facets of one concave polygon overlap, through no fault of the mesh.
  drop_crossings(report.mesh_intersections,
                 [](const Intersection& x) { return x.face == x.other_face; });
}

void forget_crossings(const PatchSurface& surface, const std::vector<FaceId>& changed,
                      Report& report) {
  const std::vector<FaceId> faces = input_faces(surface, changed);
  const auto is_stale = [&](const Intersection& crossing) {
    return sorted_contains(faces, crossing.face) || sorted_contains(faces, crossing.other_face);
  };
  drop_crossings(report.intersections, is_stale);
  drop_crossings(report.mesh_intersections, is_stale);
}

}  // namespace fairshell
