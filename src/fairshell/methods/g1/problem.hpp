// An interpolation problem over a mesh of quads: what is given, and what may vary.
#pragma once

#include <vector>

#include "fairshell/methods/g1/locks.hpp"
#include "fairshell/methods/g1/space.hpp"
#include "fairshell/methods/g1/weights.hpp"
#include "fairshell/options.hpp"
#include "fairshell/patches/energy.hpp"

namespace fairshell::g1 {

inline bool optimises_all(const Freedoms& optimised) {
  return optimised.vertex && optimised.twist && optimised.edge && optimised.face;
}

/// What Fairing::automatic comes to beside the other options: itself, or parametric.
Fairing fairing_of(const G1Options& options);

struct Problem {
  /// The surface passes through the first `given` vertices; the rest only suggest a place. The tips
  /// are in order.
  Problem(Cage quads, int given, const std::vector<VertexNormal>& prescribed,
          const std::vector<VertexId>& cone_tips, const G1Options& choices);

  bool is_given(VertexId v) const { return v.index() < given_count; }
  EnergyWeights weights(FaceId f) const;
  VertexLock lock_at(VertexId v, const std::vector<PlaneLock>& others = {}) const {
    return {space, cage, v, normals[v], flats, others};
  }
  /// Follows a change of these vertices' positions or normals.
  void update_locks(std::vector<VertexId> changed);

  Cage cage;
  int given_count;
  /// With fairing_of() them.
  G1Options options;
  LengthScale lengths;
  Space space;
  /// Zero where none is prescribed.
  IdVector<VertexId, Vector> normals;
  IdVector<FaceId, Vector> flats;
  IdVector<VertexId, VertexLock> locks;
  /// For each unknown, whether no solver may change it. At first those are the given positions.
  std::vector<bool> held;
};

/// Vertices whose unknowns may change, with their edges and quads, each in order. Outside those
/// quads the surface then stays exactly as it is. If a quad at one of the vertices is left out, the
/// solver holds whatever shapes it.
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
