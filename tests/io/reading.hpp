#pragma once

#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "fairshell/io/meshes/formats.hpp"
#include "support/errors.hpp"
#include "support/mesh_files.hpp"
#include "support/meshes.hpp"

namespace fairshell::test {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

inline std::string refusal(const std::string& name, const std::string& bytes,
                           ErrorCode code = ErrorCode::malformed_file) {
  return error_message(code, [&] { return parse_mesh(name, bytes); });
}

inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

/// "name@first_face"
inline std::vector<std::string> parts_of(const Mesh& mesh) {
  std::vector<std::string> parts;
  parts.reserve(mesh.parts.size());
  for (const auto& [name, face] : mesh.parts) {
    parts.push_back(name + "@" + std::to_string(face.index()));
  }
  return parts;
}

/// {from, to, sharpness}
inline std::vector<Vector> creases_of(const Mesh& mesh) {
  std::vector<Vector> creases;
  creases.reserve(mesh.creases.size());
  for (const auto& [from, to, sharpness] : mesh.creases) {
    creases.emplace_back(from.index(), to.index(), sharpness);
  }
  return creases;
}

}  // namespace fairshell::test
