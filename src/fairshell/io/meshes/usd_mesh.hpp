#pragma once

#include "fairshell/io/meshes/usd_attributes.hpp"
#include "fairshell/mesh.hpp"

namespace fairshell {

/// One Mesh prim, in the coordinates to which `placement` leads. A left-handed or mirrored mesh has
/// its faces reversed, so that they keep their outside.
Mesh read_usd_mesh(const UsdAttributes& prim, const Eigen::Affine3d& placement);

}  // namespace fairshell
