// Quads that cover a partition.
#pragma once

#include "fairshell/mesh/cage.hpp"
#include "fairshell/remesh/partition.hpp"
#include "fairshell/support/limits.hpp"

namespace fairshell::remesh {

inline constexpr Limit quad_limit{150'000, "quads", "use a larger tolerance"};

struct QuadMesh {
  /// Its points lie on the triangles, and it is sharp along their features. Each quad has a smooth
  /// vertex.
  Cage cage;
  IdVector<VertexId, VertexKind> kinds;
  /// For each vertex, a half-edge of the face in which it lies, or of the feature on which it does.
  IdVector<VertexId, HalfedgeId> feet;
};

/// The partition has been cut into patches. Throws ErrorCode::limit_exceeded.
QuadMesh quadrangulate(const Partition& partition);

/// Slides the vertices over the triangles until the quads are even, in the guide's measure.
void relax(QuadMesh& quads, const Partition& partition);

}  // namespace fairshell::remesh
