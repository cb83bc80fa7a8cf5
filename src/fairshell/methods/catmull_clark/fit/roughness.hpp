// How closely a mesh describes a smooth surface at all.
#pragma once

#include "fairshell/remesh/reference.hpp"

namespace fairshell::fit {

/// Medians over the curved parts of a mesh, as lengths.
struct Roughness {
  /// The standard deviation of the vertices from a smooth surface.
  double noise = 0;
  /// How far the edges sag below a smooth surface through the vertices.
  double chord_error = 0;
};

Roughness roughness_of(const remesh::TriangleMesh& mesh);

}  // namespace fairshell::fit
