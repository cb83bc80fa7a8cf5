#pragma once

#include "fairshell/methods/catmull_clark/fit/attempt.hpp"

namespace fairshell::fit {

/// Tries ever better cages until one meets the tolerance, and returns the best. Throws Error.
Attempt search(const remesh::Reference& reference, double tolerance, Continuity continuity,
               const Progress& progress);

}  // namespace fairshell::fit
