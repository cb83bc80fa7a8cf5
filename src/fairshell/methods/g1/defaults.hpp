// Instant, local values for the degrees of freedom (Bonneau and Hahmann, section 5.1).
#pragma once

#include "fairshell/methods/g1/problem.hpp"

namespace fairshell::g1 {

/// Sets the region's unknowns. With a tension of 1 they reproduce a regular planar grid, and its
/// uniform parameterisation. A vertex's values depend on its neighbours along edges alone.
void set_defaults(const Problem& problem, const Region& region, std::vector<Vector>& unknowns);

}  // namespace fairshell::g1
