#include "fairshell/occt/detail/jumps.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include <BRepAdaptor_Curve.hxx>
#include <BRepTools.hxx>
#include <BRepTopAdaptor_FClass2d.hxx>
#include <BRep_Tool.hxx>
#include <Precision.hxx>

#include "fairshell/occt/detail/breaks.hpp"
#include "fairshell/occt/detail/occt_call.hpp"
#include "fairshell/occt/detail/surface_point.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell {
namespace {

/// Below this share of the squared tangents, their cross product is mostly rounding.
constexpr double least_normal_ratio = 1e-10;
/// Shares of a span. Rounding is largest near the knots, and a jump that vanishes there shows
/// between.
constexpr std::array<double, 5> span_samples{0.02, 0.27, 0.5, 0.73, 0.98};
/// Of the narrower span: how far to either side of a knot the surface is evaluated.
constexpr double beside_knot = 1e-9;
/// In radians. Over that distance, the normal of a smooth surface turns by less.
constexpr double least_kink = 1e-6;

Vector area_vector(const SurfacePoint& point) {
  return point.jet.du.cross(point.jet.dv);
}

bool has_normal(const SurfacePoint& point) {
  return area_vector(point).norm() >
         least_normal_ratio * (point.jet.du.squaredNorm() + point.jet.dv.squaredNorm());
}

double curvature_jump(const SurfacePoint& a, const SurfacePoint& b, double diagonal) {
  return curvature_jump(CurvatureTensor(a.jet), CurvatureTensor(b.jet), diagonal);
}

class FaceSurface {
 public:
  explicit FaceSurface(const TopoDS_Face& face)
      : surface_(BRep_Tool::Surface(face, location_)),
        is_reversed_((face.Orientation() == TopAbs_REVERSED) !=
                     location_.Transformation().IsNegative()) {}

  bool exists() const { return !surface_.IsNull(); }
  const Handle(Geom_Surface) & geometry() const { return surface_; }

  /// With du x dv outward.
  SurfacePoint at(const Eigen::Vector2d& uv) const {
    SurfacePoint point = in_own_parameters(uv);
    if (is_reversed_) {
      std::swap(point.jet.du, point.jet.dv);
      std::swap(point.jet.duu, point.jet.dvv);
    }
    return point;
  }

  /// At the foot of a point that lies within rounding or a tolerance of the one at `uv`.
  SurfacePoint nearest(const Point& target, const Eigen::Vector2d& uv) const {
    SurfacePoint start = in_own_parameters(uv);
    if (!has_normal(start)) return start;
    const Vector normal = area_vector(start);
    const Vector turned = (target - start.position).cross(normal) / normal.squaredNorm();
    Eigen::Vector2d low;
    Eigen::Vector2d high;
    surface_->Bounds(low.x(), high.x(), low.y(), high.y());
    const Eigen::Vector2d step(-turned.dot(start.jet.dv), turned.dot(start.jet.du));
    return at((uv + step).cwiseMax(low.cwiseMin(uv)).cwiseMin(high.cwiseMax(uv)));
  }

 private:
  SurfacePoint in_own_parameters(const Eigen::Vector2d& uv) const {
    return point_on(*surface_, uv, location_.Transformation());
  }

  TopLoc_Location location_;
  Handle(Geom_Surface) surface_;
  bool is_reversed_;
};

class FaceAlongEdge {
 public:
  explicit FaceAlongEdge(const EdgeUse& use)
      : surface(use.face), pcurve_(BRep_Tool::CurveOnSurface(use.edge, use.face, first_, last_)) {}

  bool exists() const { return surface.exists() && !pcurve_.IsNull(); }

  Eigen::Vector2d parameters(double fraction) const {
    const gp_Pnt2d uv = pcurve_->Value(first_ + fraction * (last_ - first_));
    return {uv.X(), uv.Y()};
  }

  const FaceSurface surface;

 private:
  double first_ = 0;
  double last_ = 0;
  Handle(Geom2d_Curve) pcurve_;
};

std::vector<double> samples_between(const std::vector<double>& breaks) {
  std::vector<double> samples;
  for (std::size_t span = 1; span < breaks.size(); ++span) {
    for (const double share : span_samples)
      samples.push_back((1 - share) * breaks[span - 1] + share * breaks[span]);
  }
  return samples;
}

/// In each span of an edge, since those near an irregular vertex are very short.
std::vector<double> sample_fractions(const TopoDS_Edge& edge) {
  ParameterRange range;
  TopLoc_Location location;
  const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, location, range.first, range.last);
  if (curve.IsNull()) return {span_samples.begin(), span_samples.end()};
  std::vector<double> fractions = samples_between(breaks_of(curve, range, at_every_knot));
  for (double& t : fractions) t = (t - range.first) / (range.last - range.first);
  return fractions;
}

}  // namespace

// The pcurves of a file that has none are approximated as it is read. So the two faces are compared
// at the feet of one point, or the change of curvature between two places would count as a jump.
SeamJumps jumps_across(const EdgeUse& left, const EdgeUse& right, double diagonal) {
  const FaceAlongEdge first(left);
  const FaceAlongEdge second(right);
  if (!first.exists() || !second.exists()) return {};
  const BRepAdaptor_Curve curve(left.edge);
  SeamJumps worst;
  for (const double fraction : sample_fractions(left.edge)) {
    const Point on_edge = from_occt(
        curve.Value((1 - fraction) * curve.FirstParameter() + fraction * curve.LastParameter())
            .XYZ());
    const SurfacePoint a = first.surface.nearest(on_edge, first.parameters(fraction));
    const SurfacePoint b = second.surface.nearest(on_edge, second.parameters(fraction));
    if (!has_normal(a) || !has_normal(b)) continue;
    keep_worse(worst.normal, Jump{angle_between(area_vector(a), area_vector(b)), a.position});
    keep_worse(worst.curvature, Jump{curvature_jump(a, b, diagonal), a.position});
  }
  return worst;
}

std::vector<SeamJumps> jumps_within(const TopoDS_Face& face, double diagonal) {
  const FaceSurface surface(face);
  if (!surface.exists()) return {};
  std::array<ParameterRange, 2> ranges;
  BRepTools::UVBounds(face, ranges[0].first, ranges[0].last, ranges[1].first, ranges[1].last);
  std::optional<BRepTopAdaptor_FClass2d> outline;
  std::vector<SeamJumps> seams;
  const auto compare = [&](const Eigen::Vector2d& uv, const Eigen::Vector2d& aside) {
    const SurfacePoint a = surface.at(uv - aside);
    const SurfacePoint b = surface.at(uv + aside);
    if (!has_normal(a) || !has_normal(b)) return;
    const Jump jump{curvature_jump(a, b, diagonal), a.position};
    const Jump kink{angle_between(area_vector(a), area_vector(b)), a.position};
    SeamJumps& worst = seams.back();
    if (kink.size < least_kink && worst.curvature && jump.size <= worst.curvature->size) return;
    if (!outline) outline.emplace(face, ::Precision::PConfusion());
    if (outline->Perform({uv.x(), uv.y()}) != TopAbs_IN) return;
    keep_worse(worst.curvature, jump);
    if (kink.size >= least_kink) keep_worse(worst.normal, kink);
  };
  for (const int axis : {0, 1}) {
    const std::vector<double> knots = breaks_of(surface.geometry(), axis, ranges[axis], 2);
    if (knots.size() == 2) continue;
    const std::vector<double> along =
        samples_between(breaks_of(surface.geometry(), 1 - axis, ranges[1 - axis], at_every_knot));
    for (std::size_t k = 1; k + 1 < knots.size(); ++k) {
      seams.emplace_back();
      Eigen::Vector2d aside = Eigen::Vector2d::Zero();
      aside[axis] = beside_knot * std::min(knots[k] - knots[k - 1], knots[k + 1] - knots[k]);
      Eigen::Vector2d uv(knots[k], knots[k]);
      for (const double t : along) {
        uv[1 - axis] = t;
        compare(uv, aside);
      }
    }
  }
  return seams;
}

}  // namespace fairshell
