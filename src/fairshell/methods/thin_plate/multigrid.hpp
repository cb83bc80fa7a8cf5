// The preconditioner that makes every solve on a grid take linear time.
#pragma once

#include "fairshell/methods/thin_plate/energy.hpp"
#include "fairshell/numerics/conjugate_gradients.hpp"

namespace fairshell::thin_plate {

/// E, as a map of the grid's values in one vector.
LinearMap energy_map(Eigen::Index rows, Eigen::Index columns, const Elasticity& elasticity = {});

/// One symmetric V-cycle for a plate that rests on a spring at each knot: roughly the inverse of
/// E + diag(springs). Without springs, the forces must be in balance and the plate free of tension.
LinearMap multigrid(Grid springs, const Elasticity& elasticity = {});

}  // namespace fairshell::thin_plate
