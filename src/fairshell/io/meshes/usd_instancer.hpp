#pragma once

#include "fairshell/io/meshes/usd_attributes.hpp"

namespace fairshell {

struct PointInstance {
  int prototype = 0;
  /// From the space in which the prototype is placed to the instancer's own.
  Eigen::Affine3d placement;
};

/// Those of a PointInstancer that are neither invisible nor inactive.
std::vector<PointInstance> read_point_instances(const UsdPrim& instancer, int prototype_count,
                                                const TextFile& file);

}  // namespace fairshell
