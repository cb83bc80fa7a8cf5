// What a surface must come close to, and how close.
#pragma once

#include "fairshell/options.hpp"
#include "fairshell/quality/triangle_tree.hpp"
#include "fairshell/remesh/reference.hpp"

namespace fairshell::fit {

/// A point of the reference that the surface must come near.
struct Target {
  Point point;
  Vector normal;
};

struct Goal {
  /// The reference must outlive this.
  Goal(const remesh::Reference& mesh, double distance, Continuity smoothness);

  const remesh::Reference& reference;
  double tolerance;
  Continuity continuity;
  /// How far apart distances are sampled, at most.
  double spacing;
  /// Of the reference's faces.
  TriangleTree tree;
  /// Of its sharp edges and its boundary, as triangles of no width, if it has any.
  std::optional<TriangleTree> features;
  /// The extreme vertices, and points along those long edges at which the mesh bends.
  std::vector<Target> targets;
};

}  // namespace fairshell::fit
