// Merging quads into rectangular blocks, along the motorcycle graph of Eppstein, Goodrich, Kim and
// Tamstorf, "Motorcycle graphs: canonical quad mesh partitioning" (2008).
#pragma once

#include <vector>

#include "fairshell/layout/flats.hpp"
#include "fairshell/layout/tile.hpp"

namespace fairshell {

/// Tiles that cover all charts but the holes'. A tile spans only parametric edges between quads,
/// and touches itself nowhere. The result depends on the connectivity, the joins and the pieces'
/// domains, never on a pole.
std::vector<Tile> packed_tiles(const PatchSurface& surface);

/// The same, but each chart of a flat is a tile by itself, and the cuts are chosen for few blocks
/// and few thin ones.
std::vector<Tile> cad_tiles(const PatchSurface& surface, const Flats& flats);

}  // namespace fairshell
