// The directions in which each control point may move on its own.
#pragma once

#include "fairshell/methods/catmull_clark/interpolation/requirements.hpp"

namespace fairshell::interpolation {

/// Holds the points that shape a face which may not move, and keeps those of flat regions and
/// planar curves in their planes. Points of interpolated vertices are held too, since they only
/// follow their neighbours.
class PointLocks {
 public:
  PointLocks(const ControlNet& net, const Requirements& requirements);

  /// Projects a move onto those that are allowed.
  Vector allowed(VertexId v, const Vector& move) const { return projections_[kinds_[v]] * move; }
  bool is_free(VertexId v) const { return kinds_[v] == free; }
  bool is_held(VertexId v) const { return kinds_[v] == held; }
  /// Whether it shapes a face that may not move.
  bool is_outside(VertexId v) const { return outside_[v]; }

 private:
  static constexpr int free = 0;
  static constexpr int held = 1;

  void keep_in_planes(const ControlNet& net, const Requirements& requirements);

  std::vector<Eigen::Matrix3d> projections_{Eigen::Matrix3d::Identity(), Eigen::Matrix3d::Zero()};
  IdVector<VertexId, int> kinds_;
  IdVector<VertexId, bool> outside_;
};

}  // namespace fairshell::interpolation
