// The one place where assimp is called.
#pragma once

#include <map>
#include <string>

#include "fairshell/mesh.hpp"

namespace fairshell {

enum class AssimpFormat { gltf, fbx };

/// By name: all that assimp can see.
using MemoryFiles = std::map<std::string, std::string>;

/// The key of the model among them.
const char* model_key(AssimpFormat format);

/// One part for each node that has faces, in world coordinates, with the file's unit and upward
/// axis. Within a part, corners at exactly one point become one vertex. Throws an Error that starts
/// with `name`, also if assimp crashes or needs more memory or time than files of this size should.
Mesh import_with_assimp(AssimpFormat format, const MemoryFiles& files, const std::string& name);

}  // namespace fairshell
