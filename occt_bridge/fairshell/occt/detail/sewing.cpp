// The layout already knows which faces share each edge and vertex, so nothing is searched for. Each
// tile gets a surface. Each edge takes its curve from the border of one of its two surfaces, and
// gets a straight pcurve on both. Then edges are bounded by vertices, and faces by edges.
//
// After an edit only some tiles are built again. An edge between a new face and one that stays is
// kept, or the face that stays would have to change too. It gains a pcurve on the new surface, and
// keeps that on the old one for as long as an earlier shape may need it.
#include "fairshell/occt/detail/sewing.hpp"

#include <algorithm>

#include <BRep_Builder.hxx>
#include <BRep_Curve3D.hxx>
#include <BRep_CurveOn2Surfaces.hxx>
#include <BRep_CurveOnSurface.hxx>
#include <BRep_TEdge.hxx>
#include <TopoDS_Wire.hxx>

#include "fairshell/occt/detail/geometry.hpp"
#include "fairshell/occt/detail/occt_call.hpp"
#include "fairshell/support/assert.hpp"
#include "fairshell/support/batches.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

using Representation = Handle(BRep_CurveRepresentation);

/// BRep_Builder searches this list on every change. Here it is known what is new.
NCollection_List<Representation>& representations(const TopoDS_Edge& edge) {
  return static_cast<BRep_TEdge&>(*edge.TShape()).ChangeCurves();
}

bool uses_surface(const Representation& curve, const Handle(Geom_Surface) & surface) {
  if (curve->IsRegularity()) return curve->Surface() == surface || curve->Surface2() == surface;
  return curve->IsCurveOnSurface() && curve->Surface() == surface;
}

/// The tolerance spheres of an edge's two vertices must not overlap.
constexpr double least_length_in_tolerances = 2;

}  // namespace

Sewing::Sewing(const PatchSurface& surface, const FaceLayout& layout)
    : surface_(surface),
      layout_(layout),
      topology_(layout.topology),
      surfaces_(topology_.face_count()),
      faces_(topology_.face_count()),
      edges_(topology_.edge_count()),
      vertices_(topology_.vertex_count()) {}

void Sewing::build(const std::vector<FaceId>& tiles, const Precision& precision,
                   const Progress& progress) {
  FAIRSHELL_ASSERT(std::is_sorted(tiles.begin(), tiles.end()));
  const Renewal renewal = plan(tiles);
  remember_replaced(renewal.borders);

  const int block_size = tile_block_size(layout_);
  const auto make_face = [&](FaceId f) {
    surfaces_[f] = tile_surface(surface_, layout_.tiles[f], precision);
    BRep_Builder().MakeFace(faces_[f], surfaces_[f], precision.tolerance);
  };
  parallel_for(tiles, progress.part(0, 0.45), make_face, block_size);
  parallel_for(
      renewal.vertices, progress.part(0.45, 0.5),
      [&](VertexId v) { make_vertex(v, precision.tolerance); }, 2 * block_size);
  parallel_for(
      renewal.edges, progress.part(0.5, 0.85), [&](EdgeId e) { make_edge(e, precision.tolerance); },
      2 * block_size);
  for (const HalfedgeId h : renewal.borders) {
    attach_pcurve(h);
    attach_continuity(h);
  }

  // Adding a shape to another writes to its flags, so shared ones are added by one thread.
  for (const EdgeId e : renewal.edges) bound_edge(e);
  progress.report(0.9);
  for (const FaceId f : tiles) bound_face(f);
}

Sewing::Renewal Sewing::plan(const std::vector<FaceId>& tiles) const {
  IdVector<FaceId, bool> renewed(topology_.face_count(), false);
  for (const FaceId f : tiles) renewed[f] = true;
  const auto renews_all_round = [&](VertexId v) {
    bool all = true;
    for (const HalfedgeId h : topology_.fan(v)) all = all && renewed[topology_.face(h)];
    return all;
  };

  Renewal renewal;
  for (const FaceId f : tiles) {
    for (const HalfedgeId h : topology_.halfedges(f)) {
      const HalfedgeId twin = topology_.twin(h);
      if (twin.valid() && !renewed[topology_.face(twin)]) {
        renewal.borders.push_back(h);
      } else if (topology_.halfedge(topology_.edge(h)) == h) {
        renewal.edges.push_back(topology_.edge(h));
      }
      const VertexId v = topology_.from(h);
      if (topology_.halfedge(v) == h && renews_all_round(v)) renewal.vertices.push_back(v);
    }
  }
  return renewal;
}

void Sewing::remember_replaced(const std::vector<HalfedgeId>& borders) {
  for (const HalfedgeId h : borders) {
    const Handle(Geom_Surface)& surface = surfaces_[topology_.face(h)];
    if (replaced_.empty() || replaced_.back().surface != surface)
      replaced_.push_back({surface, {}});
    replaced_.back().edges.push_back(edges_[topology_.edge(h)]);
  }
}

// Only the reference count can tell whether a surface is still in use. Shapes that were handed out
// are copied freely, and Open CASCADE has neither weak handles nor a notice of destruction. To drop
// the pcurves at once would break those shapes, and to keep them all would hold every surface of a
// drag for ever. A handle overlooked here only delays the release. The count is the surface's and
// not the face's, because a Boolean's result shares the one without the other.
void Sewing::release_replaced_faces() {
  for (auto old = replaced_.begin(); old != replaced_.end();) {
    int own_references = 1;
    for (const TopoDS_Edge& edge : old->edges) {
      for (const Representation& curve : representations(edge)) {
        own_references += uses_surface(curve, old->surface) ? 1 : 0;
      }
    }
    FAIRSHELL_ASSERT(old->surface->GetRefCount() >= own_references);
    if (old->surface->GetRefCount() > own_references) {
      ++old;
      continue;
    }
    for (const TopoDS_Edge& edge : old->edges) {
      NCollection_List<Representation>& curves = representations(edge);
      for (NCollection_List<Representation>::Iterator curve(curves); curve.More();) {
        uses_surface(curve.Value(), old->surface) ? curves.Remove(curve) : curve.Next();
      }
    }
    old = replaced_.erase(old);
  }
}

/// The half-edge whose tile gives the edge its curve: the one that takes up more of its side.
HalfedgeId Sewing::curve_source(EdgeId e) const {
  const auto share = [&](HalfedgeId h) {
    const Tile& tile = layout_.tiles[topology_.face(h)];
    const Eigen::Vector2d along = layout_.to(h) - layout_.from(h);
    return std::abs(along.x()) / tile.columns + std::abs(along.y()) / tile.rows;
  };
  const HalfedgeId h = topology_.halfedge(e);
  const HalfedgeId twin = topology_.twin(h);
  return twin.valid() && share(twin) > share(h) ? twin : h;
}

/// An edge runs the way in which the parameter of its curve's surface grows.
bool Sewing::runs_with_edge(HalfedgeId h) const {
  const HalfedgeId source = curve_source(topology_.edge(h));
  return (h == source) == ((layout_.to(source) - layout_.from(source)).sum() > 0);
}

void Sewing::make_vertex(VertexId v, double tolerance) {
  const HalfedgeId h = topology_.halfedge(v);
  const gp_Pnt point =
      surfaces_[topology_.face(h)]->Value(layout_.from(h).x(), layout_.from(h).y());
  BRep_Builder().MakeVertex(vertices_[v], point, tolerance);
}

void Sewing::make_edge(EdgeId e, double tolerance) {
  const HalfedgeId source = curve_source(e);
  const Handle(Geom_BoundedCurve) curve = border_curve(
      *surfaces_[topology_.face(source)], layout_.from(source).cwiseMin(layout_.to(source)),
      layout_.from(source).cwiseMax(layout_.to(source)));
  const double first = curve->FirstParameter();
  const double last = curve->LastParameter();
  const gp_Pnt start = curve->StartPoint();
  const double least_length = least_length_in_tolerances * tolerance;
  if (start.Distance(curve->EndPoint()) <= least_length &&
      start.Distance(curve->Value((first + last) / 2)) <= least_length) {
    throw Error(ErrorCode::invalid_mesh,
                describe_tile(surface_, layout_.tiles[topology_.face(source)]) +
                    " has an edge at " + to_text(from_occt(start.XYZ())) +
                    " that is too short for Open CASCADE's " + "tolerance of " +
                    to_text(tolerance) +
                    "; scale the mesh up, move it nearer to the origin, or remove the detail");
  }

  BRep_Builder().MakeEdge(edges_[e]);
  BRep_Builder().UpdateEdge(edges_[e], tolerance);
  const Handle(BRep_Curve3D) in_space = new BRep_Curve3D(curve, {});
  in_space->SetRange(first, last);
  representations(edges_[e]).Append(in_space);
  attach_pcurve(source);
  if (topology_.twin(source).valid()) attach_pcurve(topology_.twin(source));
  attach_continuity(source);
}

void Sewing::attach_pcurve(HalfedgeId h) {
  NCollection_List<Representation>& curves = representations(edges_[topology_.edge(h)]);
  FAIRSHELL_ASSERT(!curves.IsEmpty() && curves.First()->IsCurve3D());
  double first = 0;
  double last = 0;
  static_cast<const BRep_GCurve&>(*curves.First()).Range(first, last);
  const Handle(Geom2d_Curve) pcurve =
      runs_with_edge(h) ? straight_pcurve(layout_.from(h), layout_.to(h), first, last)
                        : straight_pcurve(layout_.to(h), layout_.from(h), first, last);
  const Handle(BRep_CurveOnSurface) on_face =
      new BRep_CurveOnSurface(pcurve, surfaces_[topology_.face(h)], {});
  on_face->SetRange(first, last);
  curves.Append(on_face);
}

void Sewing::attach_continuity(HalfedgeId h) {
  if (!layout_.borders[h].smooth) return;
  FAIRSHELL_ASSERT(topology_.twin(h).valid());
  const Representation continuity =
      new BRep_CurveOn2Surfaces(surfaces_[topology_.face(h)],
                                surfaces_[topology_.face(topology_.twin(h))], {}, {}, GeomAbs_G1);
  representations(edges_[topology_.edge(h)]).Append(continuity);
}

void Sewing::bound_edge(EdgeId e) {
  const HalfedgeId h = topology_.halfedge(e);
  VertexId start = topology_.from(h);
  VertexId end = topology_.to(h);
  if (!runs_with_edge(h)) std::swap(start, end);
  BRep_Builder().Add(edges_[e], vertices_[start].Oriented(TopAbs_FORWARD));
  BRep_Builder().Add(edges_[e], vertices_[end].Oriented(TopAbs_REVERSED));
}

void Sewing::bound_face(FaceId f) {
  const BRep_Builder builder;
  TopoDS_Wire wire;
  builder.MakeWire(wire);
  for (const HalfedgeId h : topology_.halfedges(f)) {
    const TopoDS_Edge& edge = edges_[topology_.edge(h)];
    builder.Add(wire, edge.Oriented(runs_with_edge(h) ? TopAbs_FORWARD : TopAbs_REVERSED));
  }
  wire.Closed(true);
  builder.Add(faces_[f], wire);
}

}  // namespace fairshell
