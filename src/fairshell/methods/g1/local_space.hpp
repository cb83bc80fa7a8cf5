// What the untangler may move in a G1 surface.
#pragma once

#include <map>

#include "fairshell/methods/g1/problem.hpp"
#include "fairshell/untangle/untangle.hpp"

namespace fairshell::g1 {

/// A quad of the problem, and how often its pieces are turned to lie in the surface's chart.
struct PlacedQuad {
  FaceId quad;
  int quarter_turns = 0;
};

/// All unknowns of the region but the given positions. `quads` lists the pieces of a tangle's faces
/// in their order. Committing changes `values`.
LocalSpace local_space_of(const Problem& problem, const Region& region,
                          const std::vector<PlacedQuad>& quads,
                          const std::map<VertexId, std::vector<PlaneLock>>& curve_locks,
                          std::vector<Vector>& values);

}  // namespace fairshell::g1
