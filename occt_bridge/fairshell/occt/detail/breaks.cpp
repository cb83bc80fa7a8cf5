#include "fairshell/occt/detail/breaks.hpp"

#include <cmath>

#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_OffsetCurve.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <Precision.hxx>

namespace fairshell {
namespace {

struct SplineAxis {
  const NCollection_Array1<double>& knots;
  const NCollection_Array1<int>& multiplicities;
  int degree;
  bool is_periodic;
};

std::vector<double> spline_breaks(const SplineAxis& spline, ParameterRange range, int smoothness) {
  const NCollection_Array1<double>& knots = spline.knots;
  const double period = knots.Last() - knots.First();
  const auto turn_of = [&](double t) {
    return spline.is_periodic ? static_cast<int>(std::floor((t - knots.First()) / period)) : 0;
  };
  const double margin = ::Precision::PConfusion();
  std::vector<double> breaks{range.first};
  for (int turn = turn_of(range.first); turn <= turn_of(range.last); ++turn) {
    for (int i = knots.Lower(); i < knots.Upper(); ++i) {
      const double knot = knots(i) + turn * period;
      const bool is_within = range.first + margin < knot && knot < range.last - margin;
      if (is_within && spline.degree - spline.multiplicities(i) < smoothness)
        breaks.push_back(knot);
    }
  }
  breaks.push_back(range.last);
  return breaks;
}

}  // namespace

// An offset has one derivative fewer than what it is offset from.
std::vector<double> breaks_of(const Handle(Geom_Curve) & curve, ParameterRange range,
                              int smoothness) {
  if (const auto* trimmed = dynamic_cast<const Geom_TrimmedCurve*>(curve.get())) {
    return breaks_of(trimmed->BasisCurve(), range, smoothness);
  }
  if (const auto* offset = dynamic_cast<const Geom_OffsetCurve*>(curve.get())) {
    return breaks_of(offset->BasisCurve(), range, smoothness + 1);
  }
  const auto* spline = dynamic_cast<const Geom_BSplineCurve*>(curve.get());
  if (spline == nullptr) return {range.first, range.last};
  return spline_breaks(
      {spline->Knots(), spline->Multiplicities(), spline->Degree(), spline->IsPeriodic()}, range,
      smoothness);
}

std::vector<double> breaks_of(const Handle(Geom_Surface) & surface, int axis, ParameterRange range,
                              int smoothness) {
  if (const auto* trimmed = dynamic_cast<const Geom_RectangularTrimmedSurface*>(surface.get())) {
    return breaks_of(trimmed->BasisSurface(), axis, range, smoothness);
  }
  if (const auto* offset = dynamic_cast<const Geom_OffsetSurface*>(surface.get())) {
    return breaks_of(offset->BasisSurface(), axis, range, smoothness + 1);
  }
  const Handle(Standard_Type)& swept_along_axis = axis == 0
                                                      ? STANDARD_TYPE(Geom_SurfaceOfLinearExtrusion)
                                                      : STANDARD_TYPE(Geom_SurfaceOfRevolution);
  if (surface->IsKind(swept_along_axis)) {
    return breaks_of(static_cast<const Geom_SweptSurface&>(*surface).BasisCurve(), range,
                     smoothness);
  }
  const auto* spline = dynamic_cast<const Geom_BSplineSurface*>(surface.get());
  if (spline == nullptr) return {range.first, range.last};
  return spline_breaks(axis == 0 ? SplineAxis{spline->UKnots(), spline->UMultiplicities(),
                                              spline->UDegree(), spline->IsUPeriodic()}
                                 : SplineAxis{spline->VKnots(), spline->VMultiplicities(),
                                              spline->VDegree(), spline->IsVPeriodic()},
                       range, smoothness);
}

}  // namespace fairshell
