// Takes the place of io/scenes in a build without assimp.
#include "fairshell/io/meshes/formats.hpp"

namespace fairshell {
namespace {

[[noreturn]] void refuse_scene(const std::string& name, const std::string& format) {
  throw Error(ErrorCode::unsupported_feature,
              name + ": the file is " + format +
                  ", and this Fairshell was built without assimp; export OBJ or ASCII USD");
}

}  // namespace

Mesh parse_gltf(const std::filesystem::path& file, const std::string& /*bytes*/) {
  refuse_scene(path_text(file), "glTF");
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): the true reader keeps the bytes.
Mesh parse_fbx(const std::string& name, std::string /*bytes*/) {
  refuse_scene(name, "FBX");
}

Mesh parse_3mf(const std::string& name, const std::string& /*bytes*/) {
  refuse_scene(name, "3MF");
}

}  // namespace fairshell
