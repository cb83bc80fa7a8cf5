#include "fairshell/occt/detail/inspection.hpp"

#include <algorithm>

#include <BRepBndLib.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_ShapeMapHasher.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Face.hxx>

#include "fairshell/occt/detail/occt_call.hpp"
#include "fairshell/occt/detail/volume.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/parallel.hpp"

namespace fairshell {
namespace {

/// Faces that meet at a larger angle, in degrees, are taken to be meant so.
constexpr double least_sharp_angle = 1;

using ShapeSet = NCollection_IndexedMap<TopoDS_Shape, TopTools_ShapeMapHasher>;

ShapeSet subshapes(const TopoDS_Shape& shape, TopAbs_ShapeEnum kind) {
  ShapeSet set;
  TopExp::MapShapes(shape, kind, set);
  return set;
}

std::vector<std::vector<EdgeUse>> uses_of_edges(const ShapeSet& faces, const ShapeSet& edges) {
  std::vector<std::vector<EdgeUse>> uses(edges.Extent());
  for (int i = 1; i <= faces.Extent(); ++i) {
    for (TopExp_Explorer found(faces(i), TopAbs_EDGE); found.More(); found.Next()) {
      const TopoDS_Edge& edge = TopoDS::Edge(found.Current());
      const bool bounds =
          edge.Orientation() == TopAbs_FORWARD || edge.Orientation() == TopAbs_REVERSED;
      if (!bounds || BRep_Tool::Degenerated(edge)) continue;
      uses[edges.FindIndex(edge) - 1].push_back({edge, TopoDS::Face(faces(i))});
    }
  }
  return uses;
}

/// Returns whether the seam is sharp.
bool enter_seam(const SeamJumps& seam, Inspection& inspection) {
  keep_worse(inspection.max_normal_jump, seam.normal);
  if (seam.normal && seam.normal->size > radians(least_sharp_angle)) return true;
  keep_worse(inspection.max_smooth_normal_jump, seam.normal);
  keep_worse(inspection.max_curvature_jump, seam.curvature);
  return false;
}

void inspect_jumps(const ShapeSet& faces, const ShapeSet& edges, Inspection& inspection) {
  const double diagonal = (inspection.box_max - inspection.box_min).norm();
  const std::vector<std::vector<EdgeUse>> uses = uses_of_edges(faces, edges);
  std::vector<SeamJumps> at_edges(uses.size());
  parallel_for(IdRange<int>(0, edges.Extent()), [&](int i) {
    if (uses[i].size() == 2) at_edges[i] = jumps_across(uses[i][0], uses[i][1], diagonal);
  });
  for (std::size_t i = 0; i < uses.size(); ++i) {
    if (uses[i].size() == 1) ++inspection.free_edges;
    if (enter_seam(at_edges[i], inspection)) ++inspection.sharp_edges;
  }

  std::vector<std::vector<SeamJumps>> at_knots(faces.Extent());
  parallel_for(
      IdRange<int>(0, faces.Extent()),
      [&](int i) { at_knots[i] = jumps_within(TopoDS::Face(faces(i + 1)), diagonal); }, 1);
  for (const std::vector<SeamJumps>& knots : at_knots) {
    for (const SeamJumps& knot : knots) enter_seam(knot, inspection);
  }
}

Inspection measure_shape(const TopoDS_Shape& shape, const Progress& progress) {
  const ShapeSet solids = subshapes(shape, TopAbs_SOLID);
  const ShapeSet faces = subshapes(shape, TopAbs_FACE);
  const ShapeSet edges = subshapes(shape, TopAbs_EDGE);
  Inspection inspection;
  inspection.solids = solids.Extent();
  inspection.shells = subshapes(shape, TopAbs_SHELL).Extent();
  inspection.faces = faces.Extent();
  inspection.edges = edges.Extent();
  for (const TopAbs_ShapeEnum kind : {TopAbs_VERTEX, TopAbs_EDGE, TopAbs_FACE}) {
    inspection.tolerance = std::max(inspection.tolerance, BRep_Tool::MaxTolerance(shape, kind));
  }

  progress.report(0.05);
  inspection.valid = BRepCheck_Analyzer(shape).IsValid();
  for (int i = 1; i <= solids.Extent(); ++i) {
    progress.report(0.5 + 0.3 * (i - 1) / solids.Extent());
    const double volume = enclosed_volume(solids(i));
    inspection.volume += volume;
    inspection.valid = inspection.valid && volume > 0;
  }

  progress.report(0.8);
  Bnd_Box box;
  BRepBndLib::AddOptimal(shape, box, false, false);
  if (!box.IsVoid()) {
    inspection.box_min = from_occt(box.CornerMin().XYZ());
    inspection.box_max = from_occt(box.CornerMax().XYZ());
  }
  inspect_jumps(faces, edges, inspection);
  progress.report(1);
  return inspection;
}

}  // namespace

Inspection inspect_shape(const TopoDS_Shape& shape, const Progress& progress) {
  return guarded("cannot inspect the shape", [&] { return measure_shape(shape, progress); });
}

double max_jump_across_g2_edges(const TopoDS_Shape& shape, double diagonal) {
  return guarded("cannot measure the shape", [&] {
    const std::vector<std::vector<EdgeUse>> uses =
        uses_of_edges(subshapes(shape, TopAbs_FACE), subshapes(shape, TopAbs_EDGE));
    std::vector<double> jumps(uses.size(), 0);
    parallel_for(
        IdRange<int>(0, static_cast<int>(uses.size())),
        [&](int i) {
          const std::vector<EdgeUse>& use = uses[i];
          if (use.size() != 2 ||
              BRep_Tool::Continuity(use[0].edge, use[0].face, use[1].face) != GeomAbs_G2)
            return;
          jumps[i] = jumps_across(use[0], use[1], diagonal).curvature.value_or(Jump()).size;
        },
        8);
    return *std::max_element(jumps.begin(), jumps.end());
  });
}

}  // namespace fairshell
