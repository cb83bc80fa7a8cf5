// assimp's scene as bytes, for the way from the child process to its parent. They are never stored.
#pragma once

#include <string_view>

#include "fairshell/io/scenes/assimp_import.hpp"

struct aiScene;

namespace fairshell {

std::string pack_scene(const aiScene& scene, AssimpFormat format);

/// Trusts nothing in the bytes. `name` is the file's, for messages.
Mesh unpack_scene(std::string_view bytes, const std::string& name);

}  // namespace fairshell
