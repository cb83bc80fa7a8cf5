// The layout already knows which faces share each edge and vertex, so nothing is searched for. Each
// face gets a surface. Each edge takes its curve from the border of one of its two surfaces, or
// between planes from the patches, and gets a pcurve on both. Then edges are bounded by vertices,
// and faces by edges.
//
// After an edit only some faces are built again. An edge between a new face and one that stays is
// kept, or the face that stays would have to change too. It gains a pcurve on the new surface, and
// keeps that on the old one for as long as an earlier shape may need it.
#include "fairshell/occt/detail/sewing.hpp"

#include <algorithm>
#include <map>

#include <BRep_Builder.hxx>
#include <BRep_Curve3D.hxx>
#include <BRep_CurveOn2Surfaces.hxx>
#include <BRep_CurveOnSurface.hxx>
#include <BRep_TEdge.hxx>
#include <BRep_Tool.hxx>
#include <TopoDS_Wire.hxx>

#include "fairshell/occt/detail/analytic_geometry.hpp"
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

/// Two wires of a face may touch at a vertex, but one wire may not pass a vertex twice.
std::vector<std::vector<HalfedgeId>> simple_cycles(const Topology& topology, FaceId polygon) {
  std::vector<std::vector<HalfedgeId>> cycles;
  std::vector<HalfedgeId> path;
  std::map<VertexId, std::size_t> places;
  for (const HalfedgeId h : topology.halfedges(polygon)) {
    places[topology.from(h)] = path.size();
    path.push_back(h);
    const auto earlier = places.find(topology.to(h));
    if (earlier == places.end()) continue;
    cycles.emplace_back(path.begin() + earlier->second, path.end());
    path.resize(earlier->second);
    for (const HalfedgeId closed : cycles.back()) places.erase(topology.from(closed));
  }
  return cycles;
}

/// The tolerance spheres of an edge's two vertices must not overlap.
constexpr double least_length_in_tolerances = 2;
/// A tolerance that only just spans a gap would fail a check by rounding.
constexpr double gap_margin = 1.5;

}  // namespace

Sewing::Sewing(const PatchSurface& surface, const FaceLayout& layout, const Outlines& outlines,
               StraightEdges straight_edges)
    : surface_(surface),
      layout_(layout),
      outlines_(outlines),
      topology_(outlines.wires()),
      straight_edges_(straight_edges),
      surfaces_(layout.tiles.size()),
      faces_(layout.tiles.size()),
      edges_(topology_.edge_count()),
      vertices_(topology_.vertex_count()) {}

void Sewing::build(const std::vector<FaceId>& faces, const SurfaceMaker& make_surface,
                   const Precision& precision, const Progress& progress) {
  FAIRSHELL_ASSERT(std::is_sorted(faces.begin(), faces.end()));
  const Renewal renewal = plan(faces);
  remember_replaced(renewal.borders);

  const int block_size = tile_block_size(layout_);
  const auto make_face = [&](FaceId f) {
    surfaces_[f] = make_surface(f);
    BRep_Builder().MakeFace(faces_[f], surfaces_[f], precision.tolerance);
  };
  parallel_for(faces, progress.part(0, 0.45), make_face, block_size);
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
  for (const FaceId f : faces) bound_face(f);
}

Sewing::Renewal Sewing::plan(const std::vector<FaceId>& faces) const {
  IdVector<FaceId, bool> renewed(faces_.size(), false);
  std::vector<FaceId> wires;
  wires.reserve(faces.size());
  for (const FaceId f : faces) {
    renewed[f] = true;
    for (const FaceId wire : outlines_.wires_of(f)) wires.push_back(wire);
  }
  const auto renews_all_round = [&](VertexId v) {
    bool all = true;
    for (const HalfedgeId h : topology_.fan(v)) all = all && renewed[outlines_.face(h)];
    return all;
  };

  Renewal renewal;
  for (const FaceId wire : wires) {
    for (const HalfedgeId h : topology_.halfedges(wire)) {
      const HalfedgeId twin = topology_.twin(h);
      if (twin.valid() && !renewed[outlines_.face(twin)]) {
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
    const Handle(Geom_Surface)& surface = surfaces_[outlines_.face(h)];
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

/// It runs the way in which a curved face's parameter grows, and on a flat with the half-edge.
Handle(Geom_BoundedCurve) Sewing::border_of(HalfedgeId h) const {
  if (!is_flat(h)) {
    return border_curve(*surfaces_[outlines_.face(h)], outlines_.from(h).cwiseMin(outlines_.to(h)),
                        outlines_.from(h).cwiseMax(outlines_.to(h)));
  }
  std::vector<Arc> arcs;
  for (const HalfedgeId part : outlines_.run(h)) {
    for (Arc& arc : arcs_along(surface_, layout_, part)) arcs.push_back(std::move(arc));
  }
  return bspline_curve(joined_arcs(std::move(arcs))).get();
}

/// The half-edge whose face gives the edge its curve: a curved one if there is any, and of two the
/// one of whose side it takes up more.
HalfedgeId Sewing::curve_source(EdgeId e) const {
  const auto share = [&](HalfedgeId h) {
    if (is_flat(h)) return 0.0;
    const Tile& tile = layout_.tiles[outlines_.face(h)];
    const Eigen::Vector2d along = outlines_.to(h) - outlines_.from(h);
    return std::abs(along.x()) / tile.columns + std::abs(along.y()) / tile.rows;
  };
  const HalfedgeId h = topology_.halfedge(e);
  const HalfedgeId twin = topology_.twin(h);
  return twin.valid() && share(twin) > share(h) ? twin : h;
}

bool Sewing::runs_with_edge(HalfedgeId h) const {
  const HalfedgeId source = curve_source(topology_.edge(h));
  if (is_flat(source)) return h == source;
  return (h == source) == ((outlines_.to(source) - outlines_.from(source)).sum() > 0);
}

void Sewing::make_vertex(VertexId v, double tolerance) {
  const HalfedgeId h = topology_.halfedge(v);
  const gp_Pnt point =
      is_flat(h)
          ? to_occt(arcs_along(surface_, layout_, outlines_.run(h)[0])[0][0])
          : surfaces_[outlines_.face(h)]->Value(outlines_.from(h).x(), outlines_.from(h).y());
  BRep_Builder().MakeVertex(vertices_[v], point, tolerance);
}

void Sewing::make_edge(EdgeId e, double tolerance) {
  const HalfedgeId source = curve_source(e);
  const Handle(Geom_BoundedCurve) curve = border_of(source);
  const double first = curve->FirstParameter();
  const double last = curve->LastParameter();
  const gp_Pnt start = curve->StartPoint();
  const double least_length = least_length_in_tolerances * tolerance;
  if (start.Distance(curve->EndPoint()) <= least_length &&
      start.Distance(curve->Value((first + last) / 2)) <= least_length) {
    throw Error(ErrorCode::invalid_mesh,
                describe_tile(surface_, layout_.tiles[outlines_.face(source)]) +
                    " has an edge at " + to_text(from_occt(start.XYZ())) +
                    " that is too short for Open CASCADE's " + "tolerance of " +
                    to_text(tolerance) +
                    "; scale the mesh up, move it nearer to the origin, or remove the detail");
  }

  BRep_Builder().MakeEdge(edges_[e]);
  BRep_Builder().UpdateEdge(edges_[e], tolerance);
  const Handle(BRep_Curve3D) in_space = new BRep_Curve3D(curve, {});
  in_space->SetRange(first, last);
  if (straight_edges_ == StraightEdges::lines) {
    const auto& spline = dynamic_cast<const Geom_BSplineCurve&>(*curve);
    const std::vector<Point> poles = poles_of(spline);
    if (is_straight(poles, layout_.straightness(outlines_.face(source), poles)) &&
        (is_flat(source) || runs_steadily(spline))) {
      in_space->Curve3D(line_through(poles.front(), poles.back()));
      in_space->SetRange(0, (poles.back() - poles.front()).norm());
    }
  }
  representations(edges_[e]).Append(in_space);
  attach_pcurve(source);
  if (topology_.twin(source).valid()) attach_pcurve(topology_.twin(source));
  attach_continuity(source);
}

Handle(Geom2d_Curve) Sewing::pcurve_of(HalfedgeId h, const Geom_Curve& curve, double first,
                                       double last) const {
  if (is_flat(h)) {
    return pcurve_in_plane(dynamic_cast<const Geom_Plane&>(*surfaces_[outlines_.face(h)]), curve);
  }
  const Eigen::Vector2d& from = runs_with_edge(h) ? outlines_.from(h) : outlines_.to(h);
  const Eigen::Vector2d& to = runs_with_edge(h) ? outlines_.to(h) : outlines_.from(h);
  if (dynamic_cast<const Geom_Line*>(&curve) == nullptr)
    return straight_pcurve(from, to, first, last);
  const Handle(Geom_BoundedCurve) border = border_of(h);
  if ((to - from).sum() < 0) border->Reverse();
  return pcurve_by_distance(dynamic_cast<const Geom_BSplineCurve&>(*border), from, to, last,
                            BRep_Tool::Tolerance(edges_[topology_.edge(h)]));
}

void Sewing::attach_pcurve(HalfedgeId h) {
  NCollection_List<Representation>& curves = representations(edges_[topology_.edge(h)]);
  FAIRSHELL_ASSERT(!curves.IsEmpty() && curves.First()->IsCurve3D());
  double first = 0;
  double last = 0;
  static_cast<const BRep_GCurve&>(*curves.First()).Range(first, last);
  const Handle(Geom2d_Curve) pcurve = pcurve_of(h, *curves.First()->Curve3D(), first, last);
  const Handle(BRep_CurveOnSurface) on_face =
      new BRep_CurveOnSurface(pcurve, surfaces_[outlines_.face(h)], {});
  on_face->SetRange(first, last);
  curves.Append(on_face);
}

void Sewing::attach_continuity(HalfedgeId h) {
  if (!outlines_.is_smooth(h)) return;
  FAIRSHELL_ASSERT(topology_.twin(h).valid());
  const Representation continuity = new BRep_CurveOn2Surfaces(
      surfaces_[outlines_.face(h)], surfaces_[outlines_.face(topology_.twin(h))], {}, {},
      outlines_.continuity(h) == Continuity::g2 ? GeomAbs_G2 : GeomAbs_G1);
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
  const auto add_wire = [&](const auto& halfedges) {
    TopoDS_Wire wire;
    builder.MakeWire(wire);
    for (const HalfedgeId h : halfedges) {
      if (is_flat(h)) reach_plane(h);
      const TopoDS_Edge& edge = edges_[topology_.edge(h)];
      builder.Add(wire, edge.Oriented(runs_with_edge(h) ? TopAbs_FORWARD : TopAbs_REVERSED));
    }
    wire.Closed(true);
    builder.Add(faces_[f], wire);
  };
  if (!layout_.flat_of(f).valid()) return add_wire(topology_.halfedges(outlines_.wires_of(f)[0]));
  for (const FaceId outline : outlines_.wires_of(f)) {
    for (const std::vector<HalfedgeId>& cycle : simple_cycles(topology_, outline)) add_wire(cycle);
  }
}

/// Widens the tolerances of an edge and its vertices if its flat is uneven.
void Sewing::reach_plane(HalfedgeId h) {
  const TopoDS_Edge& edge = edges_[topology_.edge(h)];
  double first = 0;
  double last = 0;
  const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, first, last);
  const auto& plane = dynamic_cast<const Geom_Plane&>(*surfaces_[outlines_.face(h)]);
  const double tolerance = gap_margin * distance_from_plane(plane, *curve, last);
  if (tolerance <= BRep_Tool::Tolerance(edge)) return;
  BRep_Builder().UpdateEdge(edge, tolerance);
  for (const VertexId v : {topology_.from(h), topology_.to(h)}) {
    BRep_Builder().UpdateVertex(vertices_[v], tolerance);
  }
}

}  // namespace fairshell
