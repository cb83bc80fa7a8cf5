// Putting fair curves into the unknowns of a G1 space.
#pragma once

#include <functional>
#include <vector>

#include "fairshell/mesh/feature_curves.hpp"
#include "fairshell/methods/g1/fair_curve.hpp"
#include "fairshell/methods/g1/polygons.hpp"
#include "fairshell/support/sorted.hpp"

namespace fairshell::g1 {

/// The start or the end of one of a list of curves.
struct WhichEnd {
  int curve;
  bool is_last;
};

/// The ends of one edge of a curve, in the curve's direction: two for each quad's side along it.
std::vector<CurveEnd> ends_along(const Space& space, const Polygons& polygons,
                                 const FeatureCurve& curve, int edge);

CurveEnd end_of(const Space& space, const Polygons& polygons, const FeatureCurve& curve,
                bool is_last);

/// The unknown that a stencil of a sharp edge is a multiple of. Absent for the tangent at a tip.
int unknown_of(const Space& space, VertexId v, const Stencil& stencil);

/// Writes only at the region's vertices. All that it is given must outlive it.
class CurveWriter {
 public:
  CurveWriter(const Problem& problem, const Polygons& polygons, const Region& region,
              std::vector<Vector>& values)
      : problem_(problem),
        space_(problem.space),
        polygons_(polygons),
        region_(region),
        values_(values) {}

  bool is_free(VertexId v) const { return sorted_contains(region_.vertices, v); }

  /// Keeps the tangents at the vertices that `keeps` accepts, and those outside the region.
  void write(const FeatureCurve& curve, const std::function<bool(const CurveEnd&)>& keeps) const;

  /// Sets the tangent that two ends of curves have in common.
  void write_shared_tangent(const std::vector<FeatureCurve>& curves, WhichEnd a, WhichEnd b) const;

  /// Returns whether it had to turn the tangents.
  bool keep_sectors_open(VertexId v) const;

 private:
  /// From the tangent unknowns to derivatives in the parameter of a whole edge of the polygons.
  double derivative_per_tangent() const;

  Vector derivative_at(const CurveEnd& end) const;

  void set_derivative(const CurveEnd& end, const Vector& derivative) const;

  void set_stencil(VertexId v, const Stencil& stencil, const Vector& value) const;

  static Vector estimate(const FeatureCurve& curve, const std::vector<Point>& points, int i);

  /// Raises the degree of the cubic at the span's start.
  void write_start(const Span& span, const CurveEnd& end) const;

  void write_span(const Span& span, const std::vector<CurveEnd>& ends) const;

  const Problem& problem_;
  const Space& space_;
  const Polygons& polygons_;
  const Region& region_;
  std::vector<Vector>& values_;
};

}  // namespace fairshell::g1
