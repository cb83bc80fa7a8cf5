// A cage whose vertices know where they belong on the reference.
#pragma once

#include "fairshell/remesh/quad_mesh.hpp"
#include "fairshell/remesh/reference.hpp"

namespace fairshell::fit {

/// Its feet are half-edges of the reference.
using AnchoredCage = remesh::QuadMesh;

/// Moves quads that lie on the working mesh onto the reference from which that was made.
AnchoredCage anchor(remesh::QuadMesh quads, const remesh::TriangleMesh& working,
                    const remesh::Reference& reference);

/// One step of subdivision. Each new vertex has the foot of a neighbour, from which to walk.
AnchoredCage refined(const AnchoredCage& coarse);

/// The foot of a smooth vertex of the face.
HalfedgeId foot_of(const AnchoredCage& anchored, FaceId f);

/// For each vertex, the directions in which it may move, as a projection. Corners stay, and
/// vertices in flats stay in their planes, onto which this moves them exactly.
IdVector<VertexId, Eigen::Matrix3d> hold_in_place(AnchoredCage& anchored,
                                                  const remesh::Reference& reference);

}  // namespace fairshell::fit
