// The repairs, in their order.
#pragma once

#include "fairshell/mesh/cage.hpp"
#include "fairshell/options.hpp"
#include "fairshell/report.hpp"

namespace fairshell {

struct RepairedMesh {
  /// Smooth and without holes so far.
  Cage cage;
  /// As PreparedMesh::survivor.
  IdVector<VertexId, VertexId> survivor;
  /// Unit or zero for each corner. Empty unless the mesh has normals and the options use them.
  IdVector<HalfedgeId, Vector> corner_normals;
};

/// The mesh and the options must be valid.
RepairedMesh repair_mesh(const Mesh& mesh, const Options& options, Report& report);

}  // namespace fairshell
