#pragma once

#include "fairshell/repair/input_lookup.hpp"
#include "fairshell/repair/repair.hpp"

namespace fairshell {

/// PreparedMesh::normals. A constraint overrides the mesh's normal, which is taken only where the
/// surface is to be smooth. Throws ErrorCode::invalid_constraint for a constraint that is zero, not
/// finite, on no vertex of the surface, or at odds with another.
std::vector<VertexNormal> resolve_vertex_normals(const InputLookup& lookup, const Options& options,
                                                 const RepairedMesh& mesh, Report& report);

}  // namespace fairshell
