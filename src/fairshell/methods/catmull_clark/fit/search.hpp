#pragma once

#include "fairshell/methods/catmull_clark/fit/attempt.hpp"

namespace fairshell::fit {

/// Tries ever better cages until one meets the tolerance, and returns the best. The reference was
/// made from the mesh with these options. Throws Error.
Attempt search(const remesh::Source& mesh, remesh::Reference reference,
               remesh::ReferenceOptions options, Progress progress);

}  // namespace fairshell::fit
