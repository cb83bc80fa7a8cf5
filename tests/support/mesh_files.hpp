// A mesh's points and faces in each format, written without the help of the code under test.
#pragma once

#include <string>

#include "fairshell/io/binary.hpp"
#include "fairshell/mesh.hpp"

namespace fairshell::test {

std::string as_obj(const Mesh& mesh);
std::string as_off(const Mesh& mesh);
std::string as_ascii_ply(const Mesh& mesh);
/// With a colour for each vertex, a flag for each face and an element of edges in between.
std::string as_binary_ply(const Mesh& mesh, ByteOrder order);
/// STL divides each face into a fan of triangles.
std::string as_ascii_stl(const Mesh& mesh);
/// Its header begins with "solid", as many do.
std::string as_binary_stl(const Mesh& mesh);
/// A prim without the layer's first line. `extra` goes into its body.
std::string as_usd_prim(const Mesh& mesh, const std::string& name, const std::string& extra = "");

Mesh triangulated(const Mesh& mesh);

}  // namespace fairshell::test
