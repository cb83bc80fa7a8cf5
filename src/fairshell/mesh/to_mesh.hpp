#pragma once

#include "fairshell/mesh/cage.hpp"

namespace fairshell {

/// The cage's points, faces, sharpness, holes and rules, in the cage's own numbering.
Mesh to_mesh(const Cage& cage);

}  // namespace fairshell
