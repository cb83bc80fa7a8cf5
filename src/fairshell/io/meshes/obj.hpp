// Wavefront OBJ, with the `t` tags of OpenSubdiv's regression shapes.
#pragma once

#include <string>

#include "fairshell/io/text_file.hpp"
#include "fairshell/mesh.hpp"

namespace fairshell {

Mesh parse_obj(TextFile file);

/// Text that parse_obj() reads back as the same mesh, to the last digit.
std::string obj_text(const Mesh& mesh);

}  // namespace fairshell
