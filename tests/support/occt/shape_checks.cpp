#include "support/occt/shape_checks.hpp"

#include <algorithm>

#include <BRepAdaptor_Curve.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>

#include "fairshell/occt/detail/occt_call.hpp"
#include "fairshell/occt/detail/volume.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell::test {
namespace {

/// With du x dv pointing outward.
Frame frame_on(const TopoDS_Edge& edge, const TopoDS_Face& face, double t) {
  double first = 0;
  double last = 0;
  const gp_Pnt2d uv = BRep_Tool::CurveOnSurface(edge, face, first, last)->Value(t);
  gp_Pnt point;
  gp_Vec du;
  gp_Vec dv;
  BRep_Tool::Surface(face)->D1(uv.X(), uv.Y(), point, du, dv);
  if (face.Orientation() == TopAbs_REVERSED) du.Reverse();
  return {from_occt(point.XYZ()), from_occt(du.XYZ()), from_occt(dv.XYZ())};
}

void add_edge_facts(const TopoDS_Edge& edge, const TopoDS_Face& left, const TopoDS_Face& right,
                    const std::vector<Point>& singular, EdgeFacts& facts) {
  const bool free = left.IsSame(right);
  const bool smooth = !free && BRep_Tool::Continuity(edge, left, right) >= GeomAbs_G1;
  ++(free ? facts.free : smooth ? facts.smooth : facts.sharp);

  const BRepAdaptor_Curve curve(edge);
  const int steps = 3 + 2 * curve.NbIntervals(GeomAbs_CN);
  for (int step = 0; step <= steps; ++step) {
    const double share = 1.0 * step / steps;
    const double t = (1 - share) * curve.FirstParameter() + share * curve.LastParameter();
    const Point point = from_occt(curve.Value(t).XYZ());
    const Frame a = frame_on(edge, left, t);
    const Frame b = frame_on(edge, right, t);
    facts.gap = std::max({facts.gap, (a.position - point).norm(), (b.position - point).norm()});
    if (step == 0 || step == steps) {
      const TopoDS_Vertex end = step == 0 ? TopExp::FirstVertex(edge) : TopExp::LastVertex(edge);
      facts.gap = std::max(facts.gap, (from_occt(BRep_Tool::Pnt(end).XYZ()) - point).norm());
    }
    const auto is_here = [&](const Point& other) { return (other - point).norm() < 1e-7; };
    if (smooth && std::none_of(singular.begin(), singular.end(), is_here)) {
      facts.normal_jump =
          std::max(facts.normal_jump, angle_between(a.area_vector(), b.area_vector()));
    }
  }
}

}  // namespace

std::vector<TopoDS_Shape> subshapes_of(const TopoDS_Shape& shape, TopAbs_ShapeEnum kind) {
  NCollection_IndexedMap<TopoDS_Shape, TopTools_ShapeMapHasher> set;
  TopExp::MapShapes(shape, kind, set);
  return {set.cbegin(), set.cend()};
}

int count_of(const TopoDS_Shape& shape, TopAbs_ShapeEnum kind) {
  return static_cast<int>(subshapes_of(shape, kind).size());
}

bool is_valid(const TopoDS_Shape& shape) {
  return BRepCheck_Analyzer(shape).IsValid();
}

double max_tolerance(const TopoDS_Shape& shape) {
  return std::max({BRep_Tool::MaxTolerance(shape, TopAbs_VERTEX),
                   BRep_Tool::MaxTolerance(shape, TopAbs_EDGE),
                   BRep_Tool::MaxTolerance(shape, TopAbs_FACE)});
}

double volume_of(const TopoDS_Shape& shape) {
  return enclosed_volume(shape);
}

int count_creased_splines(const TopoDS_Shape& shape) {
  const std::vector<TopoDS_Shape> faces = subshapes_of(shape, TopAbs_FACE);
  return static_cast<int>(std::count_if(faces.begin(), faces.end(), [](const TopoDS_Shape& face) {
    return BRep_Tool::Surface(TopoDS::Face(face))->Continuity() < GeomAbs_C1;
  }));
}

EdgeFacts edge_facts(const TopoDS_Shape& shape, const std::vector<Point>& singular) {
  NCollection_IndexedDataMap<TopoDS_Shape, NCollection_List<TopoDS_Shape>, TopTools_ShapeMapHasher>
      faces;
  TopExp::MapShapesAndAncestors(shape, TopAbs_EDGE, TopAbs_FACE, faces);
  EdgeFacts facts;
  for (int i = 1; i <= faces.Extent(); ++i) {
    add_edge_facts(TopoDS::Edge(faces.FindKey(i)), TopoDS::Face(faces(i).First()),
                   TopoDS::Face(faces(i).Last()), singular, facts);
  }
  return facts;
}

std::vector<Point> face_points(const TopoDS_Shape& shape, const std::vector<double>& fractions) {
  const auto parameters = [&](double first, double last) {
    std::vector<double> values;
    for (int whole = 0; first + whole < last; ++whole) {
      for (const double fraction : fractions) values.push_back(first + whole + fraction);
    }
    return values;
  };
  std::vector<Point> points;
  for (const TopoDS_Shape& face : subshapes_of(shape, TopAbs_FACE)) {
    const Handle(Geom_Surface) surface = BRep_Tool::Surface(TopoDS::Face(face));
    Rect bounds;
    BRepTools::UVBounds(TopoDS::Face(face), bounds.u0, bounds.u1, bounds.v0, bounds.v1);
    for (const double v : parameters(std::round(bounds.v0), std::round(bounds.v1))) {
      for (const double u : parameters(std::round(bounds.u0), std::round(bounds.u1))) {
        points.push_back(from_occt(surface->Value(u, v).XYZ()));
      }
    }
  }
  return points;
}

double farthest_from(const std::vector<Point>& points, std::vector<Point> others) {
  const Vector slant = Vector(0.31, 0.57, 0.76).normalized();
  const auto lower = [&](const Point& a, const Point& b) { return slant.dot(a) < slant.dot(b); };
  std::sort(others.begin(), others.end(), lower);
  double farthest = 0;
  for (const Point& point : points) {
    double nearest = HUGE_VAL;
    const auto search = [&](auto other, auto end) {
      for (; other != end && std::abs(slant.dot(*other - point)) < nearest; ++other) {
        nearest = std::min(nearest, (*other - point).norm());
      }
    };
    const auto start = std::lower_bound(others.begin(), others.end(), point, lower);
    if (start != others.begin()) nearest = (start[-1] - point).norm();
    search(start, others.end());
    search(std::make_reverse_iterator(start), others.rend());
    farthest = std::max(farthest, nearest);
  }
  return farthest;
}

std::string shape_faults(const TopoDS_Shape& shape, const std::vector<Point>& singular) {
  std::string faults;
  if (!is_valid(shape)) faults += "invalid; ";
  if (max_tolerance(shape) > 1e-7) faults += "tolerance " + to_text(max_tolerance(shape)) + "; ";
  const EdgeFacts edges = edge_facts(shape, singular);
  if (!(edges.gap < 1e-8)) faults += "gap " + to_text(edges.gap) + "; ";
  if (!(edges.normal_jump < 1e-8)) faults += "normal jump " + to_text(edges.normal_jump) + "; ";
  for (const TopoDS_Shape& solid : subshapes_of(shape, TopAbs_SOLID)) {
    GProp_GProps rough;
    BRepGProp::VolumeProperties(solid, rough);
    if (!(rough.Mass() > 0)) faults += "inside out; ";
  }
  return faults;
}

}  // namespace fairshell::test
