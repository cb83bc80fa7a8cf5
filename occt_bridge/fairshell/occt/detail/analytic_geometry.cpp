// A line's parameter is the distance along it, and an edge's pcurves must have the same parameter
// as its curve. A spline face seldom runs along a straight border at an even speed. There the
// pcurve is the inverse of the distance, which cubic Hermite spans follow to within the tolerance.
#include "fairshell/occt/detail/analytic_geometry.hpp"

#include <algorithm>

#include <ElSLib.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_Line.hxx>

#include "fairshell/occt/detail/geometry.hpp"
#include "fairshell/occt/detail/occt_call.hpp"

namespace fairshell {
namespace {

/// Of the mean speed. A slower stretch would take thousands of spans.
constexpr double least_speed = 1e-2;
/// Of the tolerance. The error is only sampled, and the border is not quite straight.
constexpr double pcurve_share = 0.05;
/// A span's error falls sixteenfold with each halving, so only rounding could ask for more.
constexpr int most_halvings = 12;

gp_Pnt2d in_plane(const Geom_Plane& plane, const gp_Pnt& point) {
  double u = 0;
  double v = 0;
  ElSLib::PlaneParameters(plane.Position(), point, u, v);
  return {u, v};
}

/// A border's parameter as a function of the distance along it.
class InverseDistance {
 public:
  struct Node {
    double distance;
    double parameter;
    double speed;
  };

  InverseDistance(const Geom_BSplineCurve& border, double tolerance)
      : border_(border),
        direction_(gp_Vec(border.StartPoint(), border.EndPoint()).Normalized()),
        tolerance_(tolerance),
        nodes_{node_at(border.FirstParameter())} {
    for (int k = 2; k <= border.NbKnots(); ++k) extend_to(node_at(border.Knot(k)), 0);
  }

  const std::vector<Node>& nodes() const { return nodes_; }

  bool is_linear() const {
    const Node& last = nodes_.back();
    const double speed = last.distance / (last.parameter - nodes_[0].parameter);
    return std::all_of(nodes_.begin(), nodes_.end(), [&](const Node& node) {
      return std::abs(node.speed - speed) / speed * last.distance <= tolerance_;
    });
  }

 private:
  Node node_at(double t) const {
    gp_Pnt point;
    gp_Vec velocity;
    border_.D1(t, point, velocity);
    return {gp_Vec(border_.StartPoint(), point).Dot(direction_), t, velocity.Dot(direction_)};
  }

  bool span_holds(const Node& a, const Node& b) const {
    const double length = b.distance - a.distance;
    const double rise = b.parameter - a.parameter;
    for (const double share : {0.2, 0.5, 0.8}) {
      const Node wanted = node_at(a.parameter + share * rise);
      const double s = (wanted.distance - a.distance) / length;
      const double found = a.parameter + s * s * (3 - 2 * s) * rise +
                           s * (1 - s) * length * ((1 - s) / a.speed - s / b.speed);
      if (std::abs(found - wanted.parameter) * wanted.speed > tolerance_) return false;
    }
    return true;
  }

  void extend_to(const Node& end, int halvings) {
    if (halvings == most_halvings || span_holds(nodes_.back(), end)) return nodes_.push_back(end);
    extend_to(node_at((nodes_.back().parameter + end.parameter) / 2), halvings + 1);
    extend_to(end, halvings + 1);
  }

  const Geom_BSplineCurve& border_;
  gp_Vec direction_;
  double tolerance_;
  std::vector<Node> nodes_;
};

}  // namespace

Handle(Geom_Plane) plane_of(const Flat& flat) {
  return new Geom_Plane(to_occt(flat.origin), gp_Dir(to_occt(flat.normal).XYZ()));
}

Handle(Geom_Line) line_through(const Point& from, const Point& to) {
  return new Geom_Line(to_occt(from), gp_Dir(to_occt(to - from).XYZ()));
}

std::vector<Point> poles_of(const Geom_BSplineCurve& curve) {
  std::vector<Point> poles;
  for (int i = 1; i <= curve.NbPoles(); ++i) poles.push_back(from_occt(curve.Pole(i).XYZ()));
  return poles;
}

Handle(Geom2d_Curve) pcurve_in_plane(const Geom_Plane& plane, const Geom_Curve& curve) {
  if (const auto* line = dynamic_cast<const Geom_Line*>(&curve)) {
    const gp_Dir& along = line->Position().Direction();
    return new Geom2d_Line(in_plane(plane, line->Position().Location()),
                           gp_Dir2d(along.Dot(plane.Position().XDirection()),
                                    along.Dot(plane.Position().YDirection())));
  }
  const auto& spline = dynamic_cast<const Geom_BSplineCurve&>(curve);
  NCollection_Array1<gp_Pnt2d> poles(1, spline.NbPoles());
  for (int i = 1; i <= spline.NbPoles(); ++i) poles(i) = in_plane(plane, spline.Pole(i));
  return new Geom2d_BSplineCurve(poles, spline.Knots(), spline.Multiplicities(), spline.Degree());
}

double distance_from_plane(const Geom_Plane& plane, const Geom_Curve& curve, double last) {
  const gp_Pln exact = plane.Pln();
  const auto* spline = dynamic_cast<const Geom_BSplineCurve*>(&curve);
  if (spline == nullptr) {
    return std::max(exact.Distance(curve.Value(0)), exact.Distance(curve.Value(last)));
  }
  double distance = 0;
  for (int i = 1; i <= spline->NbPoles(); ++i) {
    distance = std::max(distance, exact.Distance(spline->Pole(i)));
  }
  return distance;
}

bool runs_steadily(const Geom_BSplineCurve& curve) {
  const gp_Vec chord(curve.StartPoint(), curve.EndPoint());
  const double mean_speed = chord.Magnitude() / (curve.LastParameter() - curve.FirstParameter());
  const NCollection_Array1<double>& knots = curve.KnotSequence();
  for (int i = 2; i <= curve.NbPoles(); ++i) {
    const double step = gp_Vec(curve.Pole(i - 1), curve.Pole(i)).Dot(chord) / chord.Magnitude();
    const double time = (knots(i + curve.Degree()) - knots(i)) / curve.Degree();
    if (step < least_speed * mean_speed * time) return false;
  }
  return true;
}

Handle(Geom2d_Curve)
    pcurve_by_distance(const Geom_BSplineCurve& border, const Eigen::Vector2d& from,
                       const Eigen::Vector2d& to, double length, double tolerance) {
  const InverseDistance inverse(border, pcurve_share * tolerance);
  if (inverse.is_linear()) return straight_pcurve(from, to, 0, length);

  const std::vector<InverseDistance::Node>& nodes = inverse.nodes();
  const int count = static_cast<int>(nodes.size());
  const auto point_at = [&](double t) {
    const Eigen::Vector2d point = from + (t - nodes[0].parameter) /
                                             (nodes.back().parameter - nodes[0].parameter) *
                                             (to - from);
    return gp_Pnt2d(point.x(), point.y());
  };
  NCollection_Array1<gp_Pnt2d> poles(1, 2 * count);
  NCollection_Array1<double> knots(1, count);
  NCollection_Array1<int> multiplicities(1, count);
  for (int i = 0; i < count; ++i) {
    const auto [distance, parameter, speed] = nodes[i];
    const double before = distance - nodes[std::max(i - 1, 0)].distance;
    const double after = nodes[std::min(i + 1, count - 1)].distance - distance;
    poles(2 * i + 1) = point_at(parameter - before / (3 * speed));
    poles(2 * i + 2) = point_at(parameter + after / (3 * speed));
    knots(i + 1) = i + 1 == count ? length : distance;
    multiplicities(i + 1) = i == 0 || i + 1 == count ? 4 : 2;
  }
  return new Geom2d_BSplineCurve(poles, knots, multiplicities, 3);
}

}  // namespace fairshell
