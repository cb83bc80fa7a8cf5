// Open CASCADE's surfaces and curves for the tiles of a layout.
#pragma once

#include <Geom2d_Curve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BoundedCurve.hxx>
#include <Geom_Surface.hxx>

#include "fairshell/layout/arcs.hpp"
#include "fairshell/layout/precision.hpp"
#include "fairshell/layout/tile.hpp"

namespace fairshell {

Handle(Geom_Surface) bezier_surface(const BezierPatch& patch);
Handle(Geom_Surface) bspline_surface(Spline spline);
Handle(Geom_BSplineCurve) bspline_curve(const SplineCurve& curve);

/// A Geom_BezierSurface for a single piece, or else a Geom_BSplineSurface.
Handle(Geom_Surface)
    tile_surface(const PatchSurface& surface, const Tile& tile, const Precision& precision);

/// The border of such a surface between two points of one side, of which `from` has the lower
/// parameter. Its own parameter runs evenly with the surface's.
Handle(Geom_BoundedCurve) border_curve(const Geom_Surface& surface, const Eigen::Vector2d& from,
                                       const Eigen::Vector2d& to);

/// Runs evenly from one point to the other as its parameter goes from `first` to `last`.
Handle(Geom2d_Curve) straight_pcurve(const Eigen::Vector2d& from, const Eigen::Vector2d& to,
                                     double first, double last);

}  // namespace fairshell
