// The preconditioner that makes every solve on a grid take linear time.
#pragma once

#include "fairshell/support/conjugate_gradients.hpp"
#include "fairshell/thin_plate/grid.hpp"

namespace fairshell::thin_plate {

/// E, as a map of the grid's values in one vector.
LinearMap energy_map(Eigen::Index rows, Eigen::Index columns);

/// One symmetric V-cycle for a plate that rests on a spring at each knot: roughly the inverse of
/// E + diag(springs). Without springs, the forces must be in balance.
LinearMap multigrid(Grid springs);

}  // namespace fairshell::thin_plate
