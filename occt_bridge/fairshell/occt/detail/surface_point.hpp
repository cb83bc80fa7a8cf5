// Evaluating a surface of Open CASCADE's to the second order.
#pragma once

#include <array>

#include <Geom_Surface.hxx>
#include <gp_Trsf.hxx>
#include <gp_Vec.hxx>

#include "fairshell/occt/detail/occt_call.hpp"
#include "fairshell/patches/curvature.hpp"

namespace fairshell {

struct SurfacePoint {
  Point position;
  Jet jet;
};

inline SurfacePoint point_on(const Geom_Surface& surface, const Eigen::Vector2d& uv,
                             const gp_Trsf& placement = {}) {
  gp_Pnt point;
  std::array<gp_Vec, 5> d;
  surface.D2(uv.x(), uv.y(), point, d[0], d[1], d[2], d[3], d[4]);
  const auto of = [&](int k) { return from_occt(d[k].Transformed(placement).XYZ()); };
  // Open CASCADE gives the mixed derivative last.
  return {from_occt(point.Transformed(placement).XYZ()), {of(0), of(1), of(2), of(4), of(3)}};
}

}  // namespace fairshell
