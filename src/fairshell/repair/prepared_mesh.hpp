#pragma once

#include <vector>

#include "fairshell/constraints.hpp"
#include "fairshell/mesh/cage.hpp"

namespace fairshell {

/// A repaired and creased mesh, and the way to it from the input's numbering.
struct PreparedMesh {
  Cage cage;
  /// For each input vertex, the input vertex that stands for it in the cage's provenance: itself
  /// unless it was welded to another, and invalid if it was dropped.
  IdVector<VertexId, VertexId> survivor;
  /// Unit normals to interpolate, from the constraints and the mesh, at vertices of the cage, in
  /// order.
  std::vector<VertexNormal> normals;
};

}  // namespace fairshell
