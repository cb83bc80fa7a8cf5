#pragma once

#include "fairshell/io/text_file.hpp"
#include "fairshell/mesh.hpp"

namespace fairshell {

/// Enters a tag such as "crease 2/1/0 4 5 2.5" in the mesh. The three counts are those of the
/// integers, the real numbers and the words that follow. Tags that do not shape the surface are
/// skipped. Ids count from 0, and are checked when the mesh is prepared.
void read_obj_tag(std::string_view words, const TextFile& file, Mesh& mesh);

}  // namespace fairshell
