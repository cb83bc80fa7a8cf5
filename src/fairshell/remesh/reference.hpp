// The mesh that a fit must stay close to, with what was recognised on it.
#pragma once

#include <optional>

#include "fairshell/mesh/cage.hpp"
#include "fairshell/remesh/flats.hpp"
#include "fairshell/remesh/triangle_mesh.hpp"

namespace fairshell::remesh {

enum class SharpEdges {
  given,  ///< Those that are infinitely sharp in the cage.
  found,  ///< Those too that find_sharp_edges() recognises.
};

struct ReferenceOptions {
  double tolerance = 0;
  SharpEdges sharp_edges = SharpEdges::found;
  /// As FitOptions::fill_holes.
  std::optional<double> fill_holes = {};
  /// Places near which there shall be no crease and no corner.
  std::vector<Point> rounded_spots = {};
};

struct Reference {
  /// In triangles, with its features marked. Each half-edge is its own origin.
  TriangleMesh mesh;
  /// As Provenance::input_face. A filled hole has the name of a face beside it.
  IdVector<FaceId, FaceId> input_face;
  Flats flats;
  int filled_holes = 0;
  double diagonal = 0;
  double area = 0;
};

/// The cage's faces in triangles and in their order, with its boundary and sharp edges as features.
TriangleMesh triangulate(const Cage& cage);

Reference make_reference(const Cage& cage, const ReferenceOptions& options);

}  // namespace fairshell::remesh
