// Reading and writing files. Every failure is an Error that names the file and the place in it.
#pragma once

#include <filesystem>

#include "fairshell/mesh.hpp"

namespace fairshell {

/// Recognises the format by content and extension. The mesh is as the file has it, unrepaired.
Mesh read_mesh(const std::filesystem::path& file);

/// Writes OBJ with OpenSubdiv's tags and every digit. An existing file survives a failure.
void write_obj(const Mesh& mesh, const std::filesystem::path& file);

}  // namespace fairshell
