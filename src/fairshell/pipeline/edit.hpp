// Carrying an Edit into each of the forms in which a Model holds the mesh.
#pragma once

#include <vector>

#include "fairshell/methods/method.hpp"
#include "fairshell/pipeline/model.hpp"

namespace fairshell {

/// As PreparedMesh::survivor. Empty if nothing is known to be welded.
using Survivors = IdVector<VertexId, VertexId>;

/// Makes the edit in the input. Vertices that were welded together stay together.
void edit_input(const Edit& edit, const Survivors& survivors, Mesh& input, Options& options);

/// The edit in the cage's numbering, in order. Throws if it names no vertex, holds a number that is
/// not finite or would leave an edge without length.
std::vector<VertexChange> changes_to_cage(const Edit& edit, const Mesh& input,
                                          const PreparedMesh& mesh);

void edit_cage(const std::vector<VertexChange>& changes, PreparedMesh& mesh);

}  // namespace fairshell
