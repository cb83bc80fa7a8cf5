#pragma once

#include <vector>

#include "fairshell/mesh/cage.hpp"

namespace fairshell::g1 {

/// Shrinks each of these faces and fills the gap with a ring of quads, which gives each of its
/// corners one more edge. Faces and vertices keep their ids; new ones follow.
Cage inset(const Cage& cage, const std::vector<FaceId>& faces);

}  // namespace fairshell::g1
