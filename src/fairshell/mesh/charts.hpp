// The unit squares over which a surface is parameterised.
#pragma once

#include "fairshell/mesh/topology.hpp"

namespace fairshell {

using ChartId = Id<struct ChartTag>;

struct ChartPoint {
  ChartId chart;
  double u = 0;
  double v = 0;
};

/// A quad has one chart, with its vertices at (0, 0), (1, 0), (1, 1) and (0, 1). Any other polygon
/// has one for each corner: the corner_quad() of the split. These are OpenSubdiv's ptex faces.
class Charts {
 public:
  Charts() = default;
  explicit Charts(const Topology& topology);

  int count() const { return faces_.count(); }
  IdRange<ChartId> ids() const { return faces_.ids(); }
  IdRange<ChartId> of(FaceId f) const { return {starts_[f.index()], starts_[f.index() + 1]}; }
  FaceId face(ChartId chart) const { return faces_[chart]; }

  /// The point at the fraction `t` of a half-edge, in that half-edge's face.
  ChartPoint on_halfedge(const Topology& topology, HalfedgeId h, double t) const;

 private:
  std::vector<int> starts_{0};
  IdVector<ChartId, FaceId> faces_;
};

}  // namespace fairshell
