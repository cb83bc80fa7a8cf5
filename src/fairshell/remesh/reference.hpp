// The mesh that a fit must stay close to, with what was recognised on it.
#pragma once

#include <optional>

#include "fairshell/mesh/cage.hpp"
#include "fairshell/remesh/flats.hpp"
#include "fairshell/remesh/indexed_triangles.hpp"
#include "fairshell/support/progress.hpp"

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
};

/// The input in triangles, with its holes filled. If it has far more than its shape needs, most are
/// gone, so that neither the work of a fit nor its features depend on how finely it was divided.
struct Source {
  TriangleMesh mesh;
  /// As in a reference.
  IdVector<FaceId, FaceId> input_face;
  int filled_holes = 0;
  double diagonal = 0;
  /// All of the triangles if any are gone, and how far from `mesh` they lie at most.
  std::optional<IndexedTriangles> unsimplified = {};
  double deviation = 0;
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

Source make_source(const Cage& cage, const ReferenceOptions& options,
                   const Progress& progress = {});

Reference make_reference(const Source& source, const ReferenceOptions& options);

inline Reference make_reference(const Cage& cage, const ReferenceOptions& options) {
  return make_reference(make_source(cage, options), options);
}

}  // namespace fairshell::remesh
