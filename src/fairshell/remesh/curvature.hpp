#pragma once

#include "fairshell/remesh/triangle_mesh.hpp"

namespace fairshell::remesh {

/// For each vertex, the shape operator as a symmetric map of space: the bends of the edges round
/// it, over their area (Cohen-Steiner and Morvan 2003). Features do not count. Each round of
/// smoothing widens the neighbourhood by a ring.
IdVector<VertexId, Eigen::Matrix3d> shape_operators(const TriangleMesh& mesh, int smoothing);

struct FeatureShape {
  Vector tangent = Vector::Zero();
  double curvature = 0;
};

/// At a vertex that is not smooth. A corner has the direction of one of its features.
FeatureShape feature_shape(const TriangleMesh& mesh, VertexId v);

}  // namespace fairshell::remesh
