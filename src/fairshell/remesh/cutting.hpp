#pragma once

#include "fairshell/remesh/partition.hpp"
#include "fairshell/support/progress.hpp"

namespace fairshell::remesh {

/// Adds cuts until every patch is a disc with three to five corners, all convex, and as far as
/// possible one that grids of the guide's size cover well.
void cut_into_patches(Partition& partition, const Progress& progress = {});

}  // namespace fairshell::remesh
