#pragma once

#include "fairshell/mesh/topology.hpp"

namespace fairshell {

struct SeparatedFans {
  Topology topology;
  /// The vertex of the given faces from which each new one comes.
  IdVector<VertexId, VertexId> origin;
  /// Vertices from this one on are further copies of earlier ones.
  VertexId first_copy;
};

/// Gives each fan of faces that `twins` joins a vertex of its own, and drops vertices that have
/// none. Faces and half-edges keep their ids. Twins must run in opposite directions.
SeparatedFans separate_fans(const FaceList& faces, int vertex_count,
                            IdVector<HalfedgeId, HalfedgeId> twins);

}  // namespace fairshell
