// The mesh formats other than OBJ, and how they are told apart. Each parser returns the mesh as the
// file has it, and throws an Error that names the file and the line or the byte.
#pragma once

#include <filesystem>
#include <string>

#include "fairshell/io/text_file.hpp"
#include "fairshell/mesh.hpp"

namespace fairshell {

/// ASCII, or binary in either byte order.
Mesh parse_ply(const std::string& name, std::string bytes);

/// OFF, with or without colours, normals and texture coordinates.
Mesh parse_off(TextFile file);

/// ASCII or binary. STL has no vertex numbers, so corners at exactly one point become one vertex.
Mesh parse_stl(const std::string& name, std::string bytes);

/// Whether the length is what the count in the header of a binary STL file calls for.
bool has_binary_stl_size(std::string_view bytes);

/// All visible meshes of an ASCII USD layer, in world coordinates, each as a part.
Mesh parse_usda(const TextFile& file);

/// What read_mesh() makes of a file with these contents.
Mesh parse_mesh(const std::filesystem::path& file, std::string bytes);

}  // namespace fairshell
