// The connected parts of a reference, as references of their own.
#pragma once

#include <vector>

#include "fairshell/remesh/reference.hpp"

namespace fairshell::remesh {

/// Parts with a very small share of the area are gathered, since each reference costs some work and
/// some quads whatever its size. Returns nothing if there would be only one.
std::vector<Reference> split_into_parts(const Reference& whole);

}  // namespace fairshell::remesh
