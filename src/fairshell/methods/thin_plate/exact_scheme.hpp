// The globally supported scheme (Weimer and Warren 1998, section 2.2).
#pragma once

#include "fairshell/methods/thin_plate/grid.hpp"
#include "fairshell/support/progress.hpp"

namespace fairshell::thin_plate {

/// The means of p, u p and v p, for the bilinear surface through the grid over [-1, 1]².
Eigen::Vector3d moments(const Grid& grid);

/// The finer grid with the same energy at the old knots and none at the new ones, equation (10),
/// and with the same moments, equation (11). `precision` is relative to its difference from bicubic
/// subdivision. Throws ErrorCode::solver_failed.
Grid subdivide_exactly(const Grid& control, double precision, const Progress& progress = {});

}  // namespace fairshell::thin_plate
