// Removing the vertices that add nothing to a mesh's shape.
#pragma once

#include "fairshell/remesh/triangle_mesh.hpp"
#include "fairshell/support/progress.hpp"

namespace fairshell::remesh {

struct SimplifyOptions {
  /// How far the surface and its features may move.
  double allowance = 0;
  /// A face that comes to have an edge this long may be part of a flat, and then keeps its plane.
  double long_edge = 0;
};

/// Keeps the topology of the surface and of its features, and makes no new point. The faces that
/// remain keep their ids until compact(). Returns a bound on the distance from the former surface.
double simplify(TriangleMesh& mesh, const SimplifyOptions& options, const Progress& progress = {});

}  // namespace fairshell::remesh
