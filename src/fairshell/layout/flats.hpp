// The regions of a surface that lie in a plane.
#pragma once

#include <vector>

#include "fairshell/layout/leeway.hpp"
#include "fairshell/patches/patch_surface.hpp"

namespace fairshell {

using FlatId = Id<struct FlatTag>;

/// Connected charts in one plane, whose outline does not cross itself. They may fold.
struct Flat {
  /// In order.
  std::vector<ChartId> charts;
  Point origin = Point::Zero();
  /// Of unit length, on the side from which the outline runs counter-clockwise.
  Vector normal = Vector::Zero();
  /// The largest distance of a pole from the plane.
  double deviation = 0;
};

struct Flats {
  IdVector<FlatId, Flat> all;
  /// May be empty if there are no flats.
  IdVector<ChartId, FlatId> of_chart;

  /// Invalid for a chart in no flat.
  FlatId of(ChartId chart) const { return of_chart.empty() ? FlatId() : of_chart[chart]; }
};

Flats find_flats(const PatchSurface& surface, const Leeway& leeway);

}  // namespace fairshell
