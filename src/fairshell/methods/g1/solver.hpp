// Energy minimisation (Bonneau and Hahmann, section 5.2) in time and memory linear in the quads.
#pragma once

#include "fairshell/methods/g1/problem.hpp"
#include "fairshell/methods/g1/quad_energy.hpp"
#include "fairshell/numerics/conjugate_gradients.hpp"

namespace fairshell::g1 {

/// Ordinary meshes take 25 to 60 iterations. Only extreme slivers reach the limit, and the surface
/// is as smooth and as exact at the vertices after any number.
inline constexpr StoppingRule full_stop{1e-9, 0, 500};
/// For a solve that only gives another its start. It takes about 15 iterations.
inline constexpr StoppingRule start_stop{1e-2, 0, 60};

/// Gives the chosen degrees of freedom of a region the values of least energy, and returns the
/// number of iterations. `values` must meet the problem's conditions already, as the defaults do.
///
/// The unknowns of each face are eliminated quad by quad. Throws ErrorCode::solver_failed.
int minimise_energy(const Problem& problem, const Region& region, std::vector<Vector>& values,
                    Derivatives derivatives, const StoppingRule& stop,
                    const Progress& progress = {});

}  // namespace fairshell::g1
