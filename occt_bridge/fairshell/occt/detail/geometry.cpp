#include "fairshell/occt/detail/geometry.hpp"

#include <algorithm>

#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_Line.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_BezierSurface.hxx>

#include "fairshell/layout/spline.hpp"
#include "fairshell/occt/detail/occt_call.hpp"

namespace fairshell {
namespace {

/// Open CASCADE's view of a list, counted from 1. Its curves and surfaces copy what they are given.
template <class List>
auto as_array(const List& list, int count) {
  return NCollection_Array1<typename List::value_type>(list[0], 1, count);
}

/// Each knot once, with its multiplicity.
struct DistinctKnots {
  explicit DistinctKnots(const Knots& knots) {
    for (const double knot : knots.values) {
      if (values.empty() || values.back() != knot) {
        values.push_back(knot);
        multiplicities.push_back(0);
      }
      ++multiplicities.back();
    }
  }

  int count() const { return static_cast<int>(values.size()); }

  std::vector<double> values;
  std::vector<int> multiplicities;
};

/// The outermost row or column of poles that runs along an axis.
template <class Surface>
std::vector<gp_Pnt> border_poles(const Surface& surface, int axis, bool at_start) {
  const int count = axis == 0 ? surface.NbUPoles() : surface.NbVPoles();
  const int line = at_start ? 1 : (axis == 0 ? surface.NbVPoles() : surface.NbUPoles());
  std::vector<gp_Pnt> poles;
  poles.reserve(count);
  for (int i = 1; i <= count; ++i) {
    poles.push_back(axis == 0 ? surface.Pole(i, line) : surface.Pole(line, i));
  }
  return poles;
}

template <class Curve>
Handle(Geom_BoundedCurve) cut_to(const Handle(Curve) & curve, double first, double last) {
  if (first != curve->FirstParameter() || last != curve->LastParameter()) {
    curve->Segment(first, last);
  }
  return curve.get();
}

gp_Pnt2d to_occt_2d(const Eigen::Vector2d& point) {
  return {point.x(), point.y()};
}

}  // namespace

Handle(Geom_Surface) bezier_surface(const BezierPatch& patch) {
  std::array<gp_Pnt, (max_degree + 1) * (max_degree + 1)> storage;
  NCollection_Array2<gp_Pnt> poles(storage[0], 1, patch.degree_u() + 1, 1, patch.degree_v() + 1);
  for (int i = 0; i <= patch.degree_u(); ++i) {
    for (int j = 0; j <= patch.degree_v(); ++j) poles(i + 1, j + 1) = to_occt(patch.pole(i, j));
  }
  return new Geom_BezierSurface(poles);
}

Handle(Geom_Surface) bspline_surface(Spline spline) {
  const auto& [along_u, along_v] = spline.knots;
  FAIRSHELL_ASSERT(spline.poles.size() ==
                   std::size_t{1} * along_u.pole_count() * along_v.pole_count());
  NCollection_Array2<gp_Pnt> poles(1, along_u.pole_count(), 1, along_v.pole_count());
  for (int i = 0; i < along_u.pole_count(); ++i) {
    for (int j = 0; j < along_v.pole_count(); ++j) poles(i + 1, j + 1) = to_occt(spline.pole(i, j));
  }
  // One face can hold most of a model, which should not be in memory a third time.
  spline.poles = std::vector<Point>();
  const DistinctKnots u(along_u);
  const DistinctKnots v(along_v);
  return new Geom_BSplineSurface(
      poles, as_array(u.values, u.count()), as_array(v.values, v.count()),
      as_array(u.multiplicities, u.count()), as_array(v.multiplicities, v.count()), along_u.degree,
      along_v.degree);
}

Handle(Geom_BSplineCurve) bspline_curve(const SplineCurve& curve) {
  NCollection_Array1<gp_Pnt> poles(1, curve.knots.pole_count());
  for (int i = 0; i < curve.knots.pole_count(); ++i) poles(i + 1) = to_occt(curve.poles[i]);
  const DistinctKnots knots(curve.knots);
  return new Geom_BSplineCurve(poles, as_array(knots.values, knots.count()),
                               as_array(knots.multiplicities, knots.count()), curve.knots.degree);
}

Handle(Geom_Surface)
    tile_surface(const PatchSurface& surface, const Tile& tile, const Precision& precision) {
  if (tile.piece) return bezier_surface(surface.pieces[tile.charts[0].chart][*tile.piece].patch);
  return bspline_surface(spline_of(surface, tile, precision));
}

Handle(Geom_BoundedCurve) border_curve(const Geom_Surface& surface, const Eigen::Vector2d& from,
                                       const Eigen::Vector2d& to) {
  FAIRSHELL_ASSERT((from.x() == to.x()) != (from.y() == to.y()));
  const int axis = from.y() == to.y() ? 0 : 1;
  const bool at_start = from[1 - axis] == 0;
  if (const auto* bezier = dynamic_cast<const Geom_BezierSurface*>(&surface)) {
    const std::vector<gp_Pnt> poles = border_poles(*bezier, axis, at_start);
    return cut_to<Geom_BezierCurve>(new Geom_BezierCurve(as_array(poles, poles.size())), from[axis],
                                    to[axis]);
  }
  const auto& spline = dynamic_cast<const Geom_BSplineSurface&>(surface);
  const std::vector<gp_Pnt> poles = border_poles(spline, axis, at_start);
  const auto array = as_array(poles, poles.size());
  return cut_to<Geom_BSplineCurve>(
      axis == 0 ? new Geom_BSplineCurve(array, spline.UKnots(), spline.UMultiplicities(),
                                        spline.UDegree())
                : new Geom_BSplineCurve(array, spline.VKnots(), spline.VMultiplicities(),
                                        spline.VDegree()),
      from[axis], to[axis]);
}

Handle(Geom2d_Curve) straight_pcurve(const Eigen::Vector2d& from, const Eigen::Vector2d& to,
                                     double first, double last) {
  FAIRSHELL_ASSERT(first < last);
  const Eigen::Vector2d velocity = (to - from) / (last - first);
  if (velocity.squaredNorm() == 1) {
    return new Geom2d_Line(to_occt_2d(from - first * velocity),
                           gp_Dir2d(velocity.x(), velocity.y()));
  }
  const std::array<gp_Pnt2d, 2> poles{to_occt_2d(from), to_occt_2d(to)};
  const std::array<double, 2> knots{first, last};
  const std::array<int, 2> multiplicities{2, 2};
  return new Geom2d_BSplineCurve(as_array(poles, 2), as_array(knots, 2),
                                 as_array(multiplicities, 2), 1);
}

}  // namespace fairshell
