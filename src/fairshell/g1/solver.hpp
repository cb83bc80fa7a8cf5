// Energy minimisation (Bonneau and Hahmann, section 5.2) in time and memory linear in the quads.
#pragma once

#include "fairshell/g1/problem.hpp"
#include "fairshell/support/conjugate_gradients.hpp"

namespace fairshell::g1 {

/// Gives the chosen degrees of freedom of a region the values of least energy, and returns the
/// number of iterations. `values` must meet the problem's conditions already, as the defaults do.
///
/// Conjugate gradients run on the unknowns of the vertices and edges; those of each face are
/// eliminated quad by quad. No matrix is assembled. Throws ErrorCode::solver_failed.
int minimise_energy(const Problem& problem, const Region& region, std::vector<Vector>& values,
                    const StoppingRule& stop = {1e-9}, const Progress& progress = {});

double energy(const Problem& problem, const std::vector<FaceId>& quads,
              const std::vector<Vector>& values);

}  // namespace fairshell::g1
