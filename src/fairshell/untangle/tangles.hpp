#pragma once

#include <vector>

#include "fairshell/untangle/untangle.hpp"

namespace fairshell {

/// At most so many tangles that share no face, each freeing the vertices of some of the `pending`
/// faces and `rings` more rings round them. Removes those faces from the list, and at least one.
///
/// The size of a tangle is bounded, which keeps the work linear in the folds.
std::vector<Tangle> take_tangles(const Topology& topology, int rings, int most,
                                 std::vector<FaceId>& pending);

}  // namespace fairshell
