// The B-rep's faces, edges and vertices, one for each that a layout's outlines have.
#pragma once

#include <functional>
#include <list>
#include <vector>

#include <Geom2d_Curve.hxx>
#include <Geom_BoundedCurve.hxx>
#include <Geom_Surface.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Vertex.hxx>

#include "fairshell/layout/outlines.hpp"
#include "fairshell/layout/precision.hpp"
#include "fairshell/support/progress.hpp"

namespace fairshell {

/// What the curve of a straight edge is.
enum class StraightEdges { like_others, lines };

/// Its arguments must outlive it. Faces have the orientation of their surfaces. Ids are those of
/// the outlines, so a face is known by its first tile.
class Sewing {
 public:
  /// Nothing is built yet.
  Sewing(const PatchSurface& surface, const FaceLayout& layout, const Outlines& outlines,
         StraightEdges straight_edges);

  /// Is called by several threads at once.
  using SurfaceMaker = std::function<Handle(Geom_Surface)(FaceId)>;

  /// Makes these faces anew, which are in order, and new edges and vertices wherever no
  /// other face has a share in them. Throws ErrorCode::invalid_mesh for an edge that is shorter
  /// than the tolerance; the same faces must then be among those of the next call.
  void build(const std::vector<FaceId>& faces, const SurfaceMaker& make_surface,
             const Precision& precision, const Progress& progress = {});

  /// Takes the pcurves of replaced faces that nobody holds any more off the edges that remain.
  void release_replaced_faces();

  const TopoDS_Face& face(FaceId f) const { return faces_[f]; }
  const TopoDS_Edge& edge(EdgeId e) const { return edges_[e]; }
  const TopoDS_Vertex& vertex(VertexId v) const { return vertices_[v]; }

 private:
  /// What one call of build() makes. `borders` are the other half-edges of its faces.
  struct Renewal {
    std::vector<EdgeId> edges;
    std::vector<VertexId> vertices;
    std::vector<HalfedgeId> borders;
  };

  /// The surface of a replaced face, and the edges that it shares with newer faces.
  struct Replaced {
    Handle(Geom_Surface) surface;
    std::vector<TopoDS_Edge> edges;
  };

  Renewal plan(const std::vector<FaceId>& faces) const;
  void remember_replaced(const std::vector<HalfedgeId>& borders);
  bool is_flat(HalfedgeId h) const { return layout_.flat_of(outlines_.face(h)).valid(); }
  Handle(Geom_BoundedCurve) border_of(HalfedgeId h) const;
  HalfedgeId curve_source(EdgeId e) const;
  bool runs_with_edge(HalfedgeId h) const;
  void make_vertex(VertexId v, double tolerance);
  void make_edge(EdgeId e, double tolerance);
  Handle(Geom2d_Curve)
      pcurve_of(HalfedgeId h, const Geom_Curve& curve, double first, double last) const;
  void attach_pcurve(HalfedgeId h);
  void attach_continuity(HalfedgeId h);
  void bound_edge(EdgeId e);
  void bound_face(FaceId f);
  void reach_plane(HalfedgeId h);

  const PatchSurface& surface_;
  const FaceLayout& layout_;
  const Outlines& outlines_;
  const Topology& topology_;
  StraightEdges straight_edges_;
  IdVector<FaceId, Handle(Geom_Surface)> surfaces_;
  IdVector<FaceId, TopoDS_Face> faces_;
  IdVector<EdgeId, TopoDS_Edge> edges_;
  IdVector<VertexId, TopoDS_Vertex> vertices_;
  /// Oldest first.
  std::list<Replaced> replaced_;
};

}  // namespace fairshell
