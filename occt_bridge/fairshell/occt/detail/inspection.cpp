#include "fairshell/occt/detail/inspection.hpp"

#include <algorithm>

#include <BRepAdaptor_Curve.hxx>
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

/// Below this share of the squared tangents, their cross product is mostly rounding.
constexpr double least_normal_ratio = 1e-10;
/// Faces that meet at a larger angle, in degrees, are taken to be meant so.
constexpr double least_sharp_angle = 1;
/// A jump that vanishes at the knots shows between them.
constexpr int samples_per_span = 4;

using ShapeSet = NCollection_IndexedMap<TopoDS_Shape, TopTools_ShapeMapHasher>;

ShapeSet subshapes(const TopoDS_Shape& shape, TopAbs_ShapeEnum kind) {
  ShapeSet set;
  TopExp::MapShapes(shape, kind, set);
  return set;
}

/// An edge as a face has it. The seam of a closed surface is used twice by one face.
struct EdgeUse {
  TopoDS_Edge edge;
  TopoDS_Face face;
};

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

/// The outward normal of a face along one of its edges.
class NormalAlongEdge {
 public:
  explicit NormalAlongEdge(const EdgeUse& use)
      : surface_(BRep_Tool::Surface(use.face, location_)),
        pcurve_(BRep_Tool::CurveOnSurface(use.edge, use.face, first_, last_)),
        sign_(use.face.Orientation() == TopAbs_REVERSED ? -1 : 1) {}

  bool exists() const { return !surface_.IsNull() && !pcurve_.IsNull(); }

  /// At a fraction of the edge, with its normal zero where the surface has none.
  std::pair<Point, Vector> at(double fraction) const {
    const gp_Pnt2d uv = pcurve_->Value(first_ + fraction * (last_ - first_));
    gp_Pnt point;
    gp_Vec du;
    gp_Vec dv;
    surface_->D1(uv.X(), uv.Y(), point, du, dv);
    gp_Vec normal = du.Crossed(dv).Transformed(location_) * sign_;
    if (normal.Magnitude() < least_normal_ratio * (du.SquareMagnitude() + dv.SquareMagnitude()))
      normal = {};
    return {from_occt(point.Transformed(location_).XYZ()), from_occt(normal.XYZ())};
  }

 private:
  TopLoc_Location location_;
  double first_ = 0;
  double last_ = 0;
  Handle(Geom_Surface) surface_;
  Handle(Geom2d_Curve) pcurve_;
  double sign_;
};

void keep_worse(std::optional<NormalJump>& worst, const NormalJump& jump) {
  if (!worst || jump.angle > worst->angle) worst = jump;
}

/// The ends are left out: a cone's tip has no normal.
std::optional<NormalJump> worst_jump(const std::vector<EdgeUse>& uses) {
  if (uses.size() != 2) return {};
  const NormalAlongEdge left(uses[0]);
  const NormalAlongEdge right(uses[1]);
  if (!left.exists() || !right.exists()) return {};
  const int samples =
      samples_per_span * (1 + BRepAdaptor_Curve(uses[0].edge).NbIntervals(GeomAbs_CN));
  std::optional<NormalJump> worst;
  for (int i = 0; i < samples; ++i) {
    const auto [position, normal] = left.at((i + 0.5) / samples);
    const Vector other = right.at((i + 0.5) / samples).second;
    if (normal.isZero(0) || other.isZero(0)) continue;
    keep_worse(worst, {angle_between(normal, other), position});
  }
  return worst;
}

void inspect_edges(const ShapeSet& faces, const ShapeSet& edges, Inspection& inspection) {
  const std::vector<std::vector<EdgeUse>> uses = uses_of_edges(faces, edges);
  std::vector<std::optional<NormalJump>> jumps(uses.size());
  parallel_for(IdRange<int>(0, edges.Extent()), [&](int i) { jumps[i] = worst_jump(uses[i]); });
  for (std::size_t i = 0; i < uses.size(); ++i) {
    if (uses[i].size() == 1) ++inspection.free_edges;
    const std::optional<NormalJump>& jump = jumps[i];
    if (!jump) continue;
    keep_worse(inspection.max_normal_jump, *jump);
    if (jump->angle > radians(least_sharp_angle)) {
      ++inspection.sharp_edges;
    } else {
      keep_worse(inspection.max_smooth_normal_jump, *jump);
    }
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
  inspect_edges(faces, edges, inspection);
  Bnd_Box box;
  BRepBndLib::AddOptimal(shape, box, false, false);
  if (!box.IsVoid()) {
    inspection.box_min = from_occt(box.CornerMin().XYZ());
    inspection.box_max = from_occt(box.CornerMax().XYZ());
  }
  progress.report(1);
  return inspection;
}

}  // namespace

Inspection inspect_shape(const TopoDS_Shape& shape, const Progress& progress) {
  return guarded("cannot inspect the shape", [&] { return measure_shape(shape, progress); });
}

}  // namespace fairshell
