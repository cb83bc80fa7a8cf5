// The cap at a smooth vertex of low valence, by far the most common, as a table of stencils.
//
// The cap is not fitted to the limit at equal parameters. Both are laid over the tangent plane, the
// limit by its characteristic map and the cap by the smoothest map with the same rim, and points
// that lie over one another are paired. That is three to four times nearer.
#pragma once

#include "fairshell/subdivision/cap_distance.hpp"

namespace fairshell {

inline constexpr int greatest_gentle_valence = 8;

/// Sets the nets, samples and sample parameters of a closed sector of 3 up to that many quads.
void fit_gentle_cap(FittedSector& sector, const Vector& normal);

}  // namespace fairshell
