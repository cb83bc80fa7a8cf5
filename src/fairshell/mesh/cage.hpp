// The checked mesh from which every method starts.
#pragma once

#include <string>

#include "fairshell/mesh/topology.hpp"

namespace fairshell {

/// The input's name for each element, so that results and messages can speak in the user's terms.
struct Provenance {
  /// Invalid for a vertex that a method added.
  IdVector<VertexId, VertexId> input_vertex;
  IdVector<FaceId, FaceId> input_face;
  /// As Mesh::first_number.
  int first_number = 0;
};

/// An oriented manifold mesh with finite coordinates and no edge of zero length.
struct Cage {
  Cage() = default;
  /// A smooth cage without holes, which is its own input.
  Cage(Topology connectivity, IdVector<VertexId, Point> positions);

  Topology topology;
  IdVector<VertexId, Point> points;
  /// As tagged: the boundary is sharp without being listed here.
  IdVector<EdgeId, double> edge_sharpness;
  IdVector<VertexId, double> vertex_sharpness;
  IdVector<FaceId, bool> holes;
  BoundaryRule boundary_rule = BoundaryRule::keep_corners;
  CreaseRule crease_rule = CreaseRule::uniform;
  Provenance provenance;

  Vector along(HalfedgeId h) const { return points[topology.to(h)] - points[topology.from(h)]; }
  Point centre(FaceId f) const;
  /// Normal to the face, and as long as its area.
  Vector area_vector(FaceId f) const;
  /// The length of the bounding box's diagonal.
  double diagonal() const;

  /// For messages: "vertex 12 at (1, 2, 3)", numbered as the input does.
  std::string describe(VertexId v) const;
  std::string describe(EdgeId e) const;
  std::string describe(FaceId f) const;
};

}  // namespace fairshell
