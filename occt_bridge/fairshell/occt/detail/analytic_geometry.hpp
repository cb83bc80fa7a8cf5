// Planes and lines, and the pcurves that go with them.
#pragma once

#include <Geom2d_Curve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_Line.hxx>
#include <Geom_Plane.hxx>

#include "fairshell/layout/flats.hpp"

namespace fairshell {

Handle(Geom_Plane) plane_of(const Flat& flat);

/// Its parameter is the distance from the first point.
Handle(Geom_Line) line_through(const Point& from, const Point& to);

std::vector<Point> poles_of(const Geom_BSplineCurve& curve);

/// The projection of a line or a B-spline, with the same parameter.
Handle(Geom2d_Curve) pcurve_in_plane(const Geom_Plane& plane, const Geom_Curve& curve);

/// A bound on the distance from the plane of a whole B-spline, or of a line up to `last`.
double distance_from_plane(const Geom_Plane& plane, const Geom_Curve& curve, double last);

/// Whether a straight curve never halts, as it does at a singular vertex. Only then is its
/// parameter a smooth function of the distance along it.
bool runs_steadily(const Geom_BSplineCurve& curve);

/// The pcurve, by distance, of such a border of a spline face. The border's parameter runs evenly
/// as the face's go from `from` to `to`. The pcurve's ends at `length`.
Handle(Geom2d_Curve)
    pcurve_by_distance(const Geom_BSplineCurve& border, const Eigen::Vector2d& from,
                       const Eigen::Vector2d& to, double length, double tolerance);

}  // namespace fairshell
