// The volume is the sum of the cones from one vertex to each face. A face may be trimmed, so its
// integral is turned into one along its edges. Both that and the inner integral are cut at every
// knot, where the integrand is not smooth, and each span gets a Gauss rule of its own.
#include "fairshell/occt/detail/volume.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include <BRepAdaptor_Curve2d.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRep_Tool.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Vertex.hxx>
#include <math.hxx>
#include <math_Vector.hxx>

#include "fairshell/support/parallel.hpp"

namespace fairshell {
namespace {

/// Enough for a full turn of a circle.
constexpr int conic_order = 20;
/// A plane's integrand is constant, and two points also follow a straight edge exactly.
constexpr int plane_order = 2;
/// No rule is exact on an offset or a rational surface, but both are smooth within a span.
constexpr int offset_order = 8;
constexpr int extra_rational_order = 10;
/// A curve with this many stops bends little between two, so a low order serves.
constexpr std::size_t many_stops = 8;
constexpr int short_span_order = 6;
/// Places a crossing to 1e-12 of its span.
constexpr int bisection_steps = 40;
/// Few, since one face can have thousands of spans.
constexpr int faces_per_block = 8;

class GaussRule {
 public:
  explicit GaussRule(int order) : nodes_(1, order), weights_(1, order) {
    math::GaussPoints(order, nodes_);
    math::GaussWeights(order, weights_);
  }

  template <class Integrand>
  double integrate(double from, double to, const Integrand& integrand) const {
    double sum = 0;
    for (int i = 1; i <= nodes_.Length(); ++i) {
      sum += weights_(i) * integrand((from + to + nodes_(i) * (to - from)) / 2);
    }
    return sum * (to - from) / 2;
  }

 private:
  math_Vector nodes_;
  math_Vector weights_;
};

int gauss_order(const BRepAdaptor_Surface& surface) {
  const GeomAbs_SurfaceType type = surface.GetType();
  if (type == GeomAbs_Plane) return plane_order;
  if (type == GeomAbs_OffsetSurface) return offset_order;
  if (type != GeomAbs_BezierSurface && type != GeomAbs_BSplineSurface) return conic_order;
  // The integrand is a product of three polynomials of the surface's degree, less one.
  const int exact = (3 * std::max(surface.UDegree(), surface.VDegree()) + 1) / 2;
  return surface.IsURational() || surface.IsVRational() ? exact + extra_rational_order : exact;
}

/// The bounds of `count` spans, as `fill` writes them.
template <class Fill>
std::vector<double> span_bounds(int count, const Fill& fill) {
  std::vector<double> bounds(count + 1);
  NCollection_Array1<double> view(bounds[0], 1, count + 1);
  fill(view);
  return bounds;
}

/// The volume of the cone from an apex to a face. Green's theorem turns the integral over the face
/// into one along its edges, of the integral along u up to each of their points.
class FaceCone {
 public:
  FaceCone(const TopoDS_Face& face, const gp_Pnt& apex)
      : face_(face), apex_(apex), surface_(face), order_(gauss_order(surface_)), rule_(order_) {
    knots_[0] = span_bounds(surface_.NbUIntervals(GeomAbs_CN),
                            [&](auto& bounds) { surface_.UIntervals(bounds, GeomAbs_CN); });
    knots_[1] = span_bounds(surface_.NbVIntervals(GeomAbs_CN),
                            [&](auto& bounds) { surface_.VIntervals(bounds, GeomAbs_CN); });
  }

  double volume() const {
    double sum = 0;
    // The explorer reverses the edges of a reversed face, which gives its sign.
    for (TopExp_Explorer edges(face_, TopAbs_EDGE); edges.More(); edges.Next()) {
      const TopoDS_Edge& edge = TopoDS::Edge(edges.Current());
      if (edge.Orientation() == TopAbs_FORWARD) sum += along_edge(edge);
      if (edge.Orientation() == TopAbs_REVERSED) sum -= along_edge(edge);
    }
    return sum;
  }

 private:
  double along_u(double end, double v) const {
    const auto flux = [&](double u) {
      gp_Pnt point;
      gp_Vec du;
      gp_Vec dv;
      surface_.D1(u, v, point, du, dv);
      return gp_Vec(apex_, point).DotCross(du, dv) / 3;
    };
    const std::vector<double>& knots = knots_[0];
    double sum = 0;
    for (std::size_t i = 0; i + 1 < knots.size() && knots[i] < end; ++i) {
      sum += rule_.integrate(knots[i], std::min(end, knots[i + 1]), flux);
    }
    return sum;
  }

  /// Adds the parameters between two at which the curve crosses a knot line, by bisection.
  void add_crossings(const BRepAdaptor_Curve2d& curve, double from, double to,
                     std::vector<double>& stops) const {
    for (const int axis : {0, 1}) {
      const auto at = [&](double t) { return curve.Value(t).Coord(axis + 1); };
      const double start = at(from);
      const double end = at(to);
      auto knot = std::upper_bound(knots_[axis].begin(), knots_[axis].end(), std::min(start, end));
      for (; knot != knots_[axis].end() && *knot < std::max(start, end); ++knot) {
        std::array<double, 2> bracket{from, to};
        for (int step = 0; step < bisection_steps; ++step) {
          const double middle = (bracket[0] + bracket[1]) / 2;
          bracket[(at(middle) < *knot) == (start < end) ? 0 : 1] = middle;
        }
        stops.push_back(bracket[0]);
      }
    }
  }

  double along_edge(const TopoDS_Edge& edge) const {
    const BRepAdaptor_Curve2d curve(edge, face_);
    std::vector<double> stops = span_bounds(
        curve.NbIntervals(GeomAbs_CN), [&](auto& bounds) { curve.Intervals(bounds, GeomAbs_CN); });
    for (std::size_t i = stops.size() - 1; i > 0; --i)
      add_crossings(curve, stops[i - 1], stops[i], stops);
    std::sort(stops.begin(), stops.end());

    const bool few_spans = curve.GetType() != GeomAbs_Line && stops.size() < many_stops;
    const GaussRule rule(std::max(order_, few_spans ? conic_order : short_span_order));
    double sum = 0;
    for (std::size_t i = 0; i + 1 < stops.size(); ++i) {
      sum += rule.integrate(stops[i], stops[i + 1], [&](double t) {
        gp_Pnt2d uv;
        gp_Vec2d velocity;
        curve.D1(t, uv, velocity);
        return velocity.Y() == 0 ? 0 : velocity.Y() * along_u(uv.X(), uv.Y());
      });
    }
    return sum;
  }

  const TopoDS_Face& face_;
  gp_Pnt apex_;
  BRepAdaptor_Surface surface_;
  int order_;
  GaussRule rule_;
  std::array<std::vector<double>, 2> knots_;
};

}  // namespace

double enclosed_volume(const TopoDS_Shape& shape) {
  const TopExp_Explorer vertex(shape, TopAbs_VERTEX);
  if (!vertex.More()) return 0;
  const gp_Pnt apex = BRep_Tool::Pnt(TopoDS::Vertex(vertex.Current()));
  std::vector<TopoDS_Face> faces;
  for (TopExp_Explorer found(shape, TopAbs_FACE); found.More(); found.Next()) {
    faces.push_back(TopoDS::Face(found.Current()));
  }
  return parallel_sum(static_cast<int>(faces.size()), faces_per_block, [&](int first, int last) {
    double sum = 0;
    for (int i = first; i < last; ++i) sum += FaceCone(faces[i], apex).volume();
    return sum;
  });
}

}  // namespace fairshell
