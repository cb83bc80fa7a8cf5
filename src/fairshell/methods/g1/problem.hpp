// An interpolation problem over a mesh of quads: what is given, and what may vary.
#pragma once

#include <vector>

#include "fairshell/methods/g1/locks.hpp"
#include "fairshell/methods/g1/space.hpp"
#include "fairshell/methods/g1/weights.hpp"
#include "fairshell/options.hpp"
#include "fairshell/patches/energy.hpp"

namespace fairshell::g1 {

struct Problem {
  /// The surface passes through the first `given` vertices; the rest only suggest a place.
  Problem(Cage quads, int given, const std::vector<VertexNormal>& prescribed,
          const G1Options& choices);

  bool is_given(VertexId v) const { return v.index() < given_count; }
  EnergyWeights weights(FaceId f) const;
  /// Follows a change of these vertices' positions or normals.
  void update_locks(std::vector<VertexId> changed);

  Cage cage;
  int given_count;
  G1Options options;
  LengthScale lengths;
  Space space;
  /// Zero where none is prescribed.
  IdVector<VertexId, Vector> normals;
  IdVector<FaceId, Vector> flats;
  IdVector<VertexId, VertexLock> locks;
};

/// Vertices whose unknowns may change, with their edges and quads, each in order. Outside those
/// quads the surface then stays exactly as it is.
struct Region {
  /// The vertices may repeat.
  Region(const Topology& topology, std::vector<VertexId> free_vertices);
  Region() = default;

  std::vector<VertexId> vertices;
  std::vector<EdgeId> edges;
  std::vector<FaceId> quads;
};

/// The whole mesh, as regions that do not touch, so that each converges at its own pace. Small
/// components share one.
std::vector<Region> separate_regions(const Topology& topology);

}  // namespace fairshell::g1
