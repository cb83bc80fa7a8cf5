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

// These three are in io/scenes. A build without their libraries has versions that refuse.

/// glTF 2 or GLB. Buffers may be files in the model's folder or below it.
Mesh parse_gltf(const std::filesystem::path& file, const std::string& bytes);
/// ASCII or binary, of 2011 or later.
Mesh parse_fbx(const std::string& name, std::string bytes);
/// With the production extension, which spreads objects over several models.
Mesh parse_3mf(const std::string& name, const std::string& bytes);

/// What read_mesh() makes of a file with these contents.
Mesh parse_mesh(const std::filesystem::path& file, std::string bytes);

}  // namespace fairshell
