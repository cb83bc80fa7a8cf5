// What the solver needs to know of an energy.
#pragma once

#include "fairshell/methods/g1/quad_map.hpp"

namespace fairshell::g1 {

/// Between the handles of one corner that belong to its vertex.
using CornerStiffness = Eigen::Matrix<double, handle::near, handle::near>;
/// Between the handles of one side, in their order along it: near, far, far, near.
using SideStiffness = Eigen::Matrix4d;

/// A quadratic form in the handles of each quad of a region, counted in the region's order. A force
/// is half its gradient. All may be called from several threads.
class RimEnergy {
 public:
  virtual ~RimEnergy() = default;

  /// The force on the handles that a change of them adds.
  virtual void apply(int quad, const QuadMap& map, const QuadHandles& change,
                     QuadHandles& force) const = 0;

  // Diagonal blocks of that map. They only precondition, and need not be exact.
  virtual CornerStiffness corner_stiffness(int quad, int corner) const = 0;
  virtual SideStiffness side_stiffness(int quad, int side) const = 0;
};

}  // namespace fairshell::g1
