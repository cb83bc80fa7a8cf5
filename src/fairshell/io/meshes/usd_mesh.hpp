#pragma once

#include "fairshell/io/meshes/usd_attributes.hpp"
#include "fairshell/mesh.hpp"

namespace fairshell {

/// What the sharpness in a layer means.
enum class UsdSharpness {
  standard,
  /// Blender before 4.4 wrote a crease c below 1 as it is, though it subdivides with 10 c². It also
  /// wrote the edges' values in the place of the corners'.
  old_blender,
};

/// One Mesh prim, in its own coordinates. A left-handed mesh has its faces reversed.
Mesh read_usd_mesh(const UsdAttributes& prim, UsdSharpness sharpness);

}  // namespace fairshell
