// What a method is given.
#pragma once

#include <vector>

#include "fairshell/mesh/cage.hpp"
#include "fairshell/options.hpp"
#include "fairshell/report.hpp"
#include "fairshell/support/progress.hpp"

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

/// A method reads the options that concern it, and enters what it measures in the report.
struct Job {
  const Mesh& input;
  const PreparedMesh& mesh;
  const Options& options;
  Report& report;
  Progress progress = {};

  double tolerance() const { return options.tolerance.value_or(1e-4 * mesh.cage.diagonal()); }
};

}  // namespace fairshell
