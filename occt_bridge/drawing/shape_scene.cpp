#include "drawing/shape_scene.hpp"

#include <memory>

#include <BRepAdaptor_Surface.hxx>
#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepLib.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <Geom_Surface.hxx>
#include <NCollection_IndexedDataMap.hxx>
#include <Poly_PolygonOnTriangulation.hxx>
#include <Poly_Triangulation.hxx>
#include <Standard_Failure.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_ShapeMapHasher.hxx>
#include <TopoDS.hxx>

#include "fairshell/occt/detail/occt_call.hpp"
#include "fairshell/occt/detail/surface_point.hpp"
#include "fairshell/render/camera.hpp"

namespace fairshell {
namespace {

using FacesOfEdges = NCollection_IndexedDataMap<TopoDS_Shape, NCollection_List<TopoDS_Shape>,
                                                TopTools_ShapeMapHasher>;

/// The mesher is slow, stays well within what it is asked for, and has one tolerance for all faces.
/// So it is asked for less than the picture needs, and in a close-up for no less than this share of
/// the diagonal.
constexpr double deflection_allowance = 2;
constexpr double finest_deflection_ratio = 2e-5;
/// The mesher's own default, in radians. Normals come from the surface, not from its triangles.
constexpr double angular_deflection = 0.5;
/// Faces that meet at a larger angle, in degrees, are taken to be meant so.
constexpr double least_cut_angle = 1;

/// The surface under a face, in place.
struct FaceSurface {
  Handle(Geom_Surface) surface;
  /// -1 if du x dv points into the solid.
  double sense;

  Vector normal(const SheetPoint& at) const {
    gp_Pnt point;
    gp_Vec du;
    gp_Vec dv;
    surface->D1(at.u, at.v, point, du, dv);
    return sense * from_occt(du.Crossed(dv).XYZ()).normalized();
  }

  Curvatures curvatures(const SheetPoint& at) const {
    const Curvatures both = curvatures_of(point_on(*surface, {at.u, at.v}).jet);
    return {sense * both.mean, both.gaussian};
  }
};

/// An offset surface throws where its basis has no normal. That point is drawn as flat.
template <class Value, class Evaluate>
Value or_else(const Value& fallback, const Evaluate& evaluate) {
  try {
    return evaluate();
  } catch (const Standard_Failure&) {
    return fallback;
  }
}

TopoDS_Shape triangulated_copy(const TopoDS_Shape& shape, const RenderOptions& options) {
  Bnd_Box bounds;
  BRepBndLib::Add(shape, bounds);
  if (!TopExp_Explorer(shape, TopAbs_FACE).More() || bounds.IsVoid() || bounds.IsOpen()) {
    throw Error(ErrorCode::kernel_failed, "the shape has no bounded faces to draw");
  }
  const Box box(from_occt(bounds.CornerMin().XYZ()), from_occt(bounds.CornerMax().XYZ()));
  const double tolerance = std::max(deflection_allowance * Fineness(options, box).tolerance(box),
                                    finest_deflection_ratio * box.diagonal().norm());
  TopoDS_Shape copy = BRepBuilderAPI_Copy(shape, false).Shape();
  const BRepMesh_IncrementalMesh mesher(copy, tolerance, false, angular_deflection, false);
  return copy;
}

/// Whether the face is planar and meets all others at an angle. Marks the edges that it finds
/// smooth.
bool looks_cut(const TopoDS_Face& face, const FacesOfEdges& faces_of_edges) {
  if (BRepAdaptor_Surface(face, false).GetType() != GeomAbs_Plane) return false;
  for (TopExp_Explorer each(face, TopAbs_EDGE); each.More(); each.Next()) {
    TopoDS_Edge edge = TopoDS::Edge(each.Current());
    for (const TopoDS_Shape& other : faces_of_edges.FindFromKey(edge)) {
      if (other.IsSame(face)) continue;
      BRepLib::EncodeRegularity(edge, face, TopoDS::Face(other), radians(least_cut_angle));
      if (BRep_Tool::Continuity(edge, face, TopoDS::Face(other)) != GeomAbs_C0) return false;
    }
  }
  return true;
}

void add_face(const TopoDS_Face& face, FaceEdges edges, Scene& scene) {
  const int sheet = static_cast<int>(scene.finishes.size());
  TopLoc_Location location;
  const Handle(Poly_Triangulation)& mesh = BRep_Tool::Triangulation(face, location);
  if (mesh.IsNull() || !mesh->HasUVNodes() || BRep_Tool::Surface(face).IsNull()) {
    throw Error(ErrorCode::kernel_failed,
                "face " + std::to_string(sheet + 1) +
                    " of the shape cannot be triangulated; check that the shape is valid");
  }

  // Open CASCADE counts nodes from 1.
  const int offset = static_cast<int>(scene.vertices.size()) - 1;
  for (int k = 1; k <= mesh->NbNodes(); ++k) {
    const gp_Pnt2d at = mesh->UVNode(k);
    scene.vertices.push_back({from_occt(mesh->Node(k).Transformed(location).XYZ()),
                              Eigen::Vector2d(at.X(), at.Y()).cast<float>()});
  }
  for (int k = 1; k <= mesh->NbTriangles(); ++k) {
    const Poly_Triangle& nodes = mesh->Triangle(k);
    std::array<int, 3> corners{offset + nodes(1), offset + nodes(2), offset + nodes(3)};
    if (face.Orientation() == TopAbs_REVERSED) std::swap(corners[0], corners[1]);
    scene.triangles.push_back({corners, sheet});
  }
  if (edges == FaceEdges::hidden) return;
  for (TopExp_Explorer edge(face, TopAbs_EDGE); edge.More(); edge.Next()) {
    const auto& line =
        BRep_Tool::PolygonOnTriangulation(TopoDS::Edge(edge.Current()), mesh, location);
    for (int k = 1; !line.IsNull() && k < line->NbNodes(); ++k) {
      scene.strokes.push_back({scene.vertices[offset + line->Node(k)].position,
                               scene.vertices[offset + line->Node(k + 1)].position,
                               Mark::face_edge});
    }
  }
}

}  // namespace

Scene shape_scene(const TopoDS_Shape& shape, const RenderOptions& options, FaceEdges edges) {
  Scene scene;
  const auto surfaces = std::make_shared<std::vector<FaceSurface>>();
  try {
    const TopoDS_Shape copy = triangulated_copy(shape, options);
    FacesOfEdges faces_of_edges;
    TopExp::MapShapesAndAncestors(copy, TopAbs_EDGE, TopAbs_FACE, faces_of_edges);
    for (TopExp_Explorer each(copy, TopAbs_FACE); each.More(); each.Next()) {
      const TopoDS_Face& face = TopoDS::Face(each.Current());
      add_face(face, edges, scene);
      scene.finishes.push_back(looks_cut(face, faces_of_edges) ? Finish::matt : Finish::glazed);
      surfaces->push_back(
          {BRep_Tool::Surface(face), face.Orientation() == TopAbs_REVERSED ? -1.0 : 1.0});
    }
  } catch (const Standard_Failure& failure) {
    throw Error(
        ErrorCode::kernel_failed,
        std::string("Open CASCADE could not triangulate the shape: ") + failure_text(failure));
  }
  scene.normal = [surfaces](const SheetPoint& at) {
    return or_else(Vector(0, 0, 0), [&] { return (*surfaces)[at.sheet].normal(at); });
  };
  scene.curvatures = [surfaces](const SheetPoint& at) {
    return or_else(Curvatures{}, [&] { return (*surfaces)[at.sheet].curvatures(at); });
  };
  return scene;
}

}  // namespace fairshell
