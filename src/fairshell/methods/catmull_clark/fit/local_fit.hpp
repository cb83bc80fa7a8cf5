// Fitting a small part of a cage again, so that its surface is valid before it is close.
#pragma once

#include "fairshell/methods/catmull_clark/fit/draft.hpp"
#include "fairshell/methods/catmull_clark/fit/goal.hpp"

namespace fairshell::fit {

struct LocalProblem {
  /// With three rings of quads round each vertex that may move.
  Draft draft;
  /// Those that may, in order.
  std::vector<VertexId> free = {};
  /// Those of them whose places are of no use, since the surface folds or crosses there.
  std::vector<VertexId> tangled = {};
  /// Whether the surface passes through another sheet here.
  bool touches = false;
  /// Points of the reference to which this part of the surface must come near.
  std::vector<Point> targets = {};
};

/// Moves the free vertices.
void fit_locally(LocalProblem& problem, const Goal& goal);

}  // namespace fairshell::fit
