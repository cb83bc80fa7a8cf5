#pragma once

#include "fairshell/mesh/cage.hpp"

namespace fairshell {

/// The cage with these edges slit open into boundary. A vertex gets a copy for each further fan
/// that the cuts leave it with. Faces, half-edges and the other vertices keep their ids.
Cage cut_open(const Cage& cage, const std::vector<EdgeId>& edges);

}  // namespace fairshell
