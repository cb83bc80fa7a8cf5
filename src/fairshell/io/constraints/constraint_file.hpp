// The JSON file of constraints, which docs/reference/constraints.md describes.
#pragma once

#include "fairshell/constraints.hpp"
#include "fairshell/io/text_file.hpp"

namespace fairshell {

/// As read_constraints(). Checks what can be checked without repairing the mesh.
Constraints parse_constraints(const TextFile& file, const Mesh& mesh);

}  // namespace fairshell
