// Mending a fitted surface only where it folds, crosses itself or lies too far off.
#pragma once

#include "fairshell/methods/catmull_clark/fit/attempt.hpp"

namespace fairshell::fit {

/// Returns the best surface that it comes by, which may be the draft's own.
Attempt mend(Draft draft, const Goal& goal, Progress progress);

}  // namespace fairshell::fit
