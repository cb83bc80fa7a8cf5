// Meshes placed any number of times, as every format with a hierarchy of objects describes them.
#pragma once

#include <string>
#include <vector>

#include <Eigen/Geometry>

#include "fairshell/mesh.hpp"
#include "fairshell/support/limits.hpp"

namespace fairshell {

/// A few lines of a file can place a group twice in each of sixty nested groups. So readers count
/// what a hierarchy holds before they walk it.
inline constexpr Limit scene_objects{1'000'000, "objects and instances",
                                     "export a part of the scene"};
inline constexpr Limit scene_depth{100, "levels of nested objects", "flatten its hierarchy"};

struct Instance {
  /// An index into InstancedMeshes::meshes.
  int mesh = 0;
  std::string name;
  Eigen::Affine3d placement = Eigen::Affine3d::Identity();
};

struct InstancedMeshes {
  std::vector<Mesh> meshes;
  std::vector<Instance> instances;
};

/// One part for each instance, with a name that no other has. A mirrored one has its faces
/// reversed, so that they keep their outside. The size limits are checked before anything is
/// copied.
Mesh assemble(const InstancedMeshes& scene, const std::string& file_name);

/// Sets the unit whose length in metres this is. Any but Fairshell's four is converted to metres,
/// or if it is smaller than all of them to millimetres.
void apply_unit(double metres, Mesh& mesh);

}  // namespace fairshell
