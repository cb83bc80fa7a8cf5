// Splitting every face into one quad for each corner: the connectivity of a Catmull-Clark step.
#pragma once

#include "fairshell/mesh/cage.hpp"

namespace fairshell {

// The split keeps the vertices' ids, and adds a vertex for each edge and then for each face.

inline VertexId edge_vertex(const Topology& coarse, EdgeId e) {
  return VertexId(coarse.vertex_count() + e.index());
}

inline VertexId face_vertex(const Topology& coarse, FaceId f) {
  return VertexId(coarse.vertex_count() + coarse.edge_count() + f.index());
}

/// The quad at the corner from which `h` leaves. Its vertices are that corner, the middle of `h`,
/// the face's centre and the middle of the previous side.
inline FaceId corner_quad(HalfedgeId h) {
  return FaceId(h.index());
}

/// The half of `h` that starts where it starts, in the split mesh.
inline HalfedgeId first_half(HalfedgeId h) {
  return HalfedgeId(4 * h.index());
}

/// The half of `h` that ends where it ends, in the split mesh.
inline HalfedgeId second_half(const Topology& coarse, HalfedgeId h) {
  return HalfedgeId(4 * coarse.next(h).index() + 3);
}

Topology split_into_quads(const Topology& coarse);

/// New vertices lie at midpoints and centres. Sharpness is handed down undiminished.
Cage split_into_quads(const Cage& coarse);

}  // namespace fairshell
