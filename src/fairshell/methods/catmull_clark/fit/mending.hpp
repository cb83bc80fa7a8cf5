// Mending a fitted surface only where it folds, crosses itself or lies too far off.
#pragma once

#include "fairshell/methods/catmull_clark/fit/attempt.hpp"

namespace fairshell::fit {

/// Returns the best surface that it comes by, which may be the draft's own. `unfitted` are its
/// points as they were laid out, which are a better start than a tangle.
Attempt mend(Draft draft, const IdVector<VertexId, Point>& unfitted, const Goal& goal,
             Progress progress);

}  // namespace fairshell::fit
