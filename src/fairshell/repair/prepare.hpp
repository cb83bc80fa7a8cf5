// From a mesh as it was given to the cage that the methods start from.
#pragma once

#include "fairshell/options.hpp"
#include "fairshell/repair/prepared_mesh.hpp"
#include "fairshell/report.hpp"

namespace fairshell {

/// Checks and repairs the mesh, then applies creases, corners, holes, cuts and vertex normals from
/// the mesh and the options. Enters repairs and warnings in the report.
///
/// Vertices and faces keep their order; copies of split vertices follow all others. Every face
/// keeps its first vertex, also when it is flipped. Throws ErrorCode::invalid_mesh, invalid_option,
/// invalid_constraint or limit_exceeded.
PreparedMesh prepare_mesh(const Mesh& mesh, const Options& options, Report& report);

}  // namespace fairshell
