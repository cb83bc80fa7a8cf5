// Geometric fairing: evening out a G1 surface's curvature, whatever the shapes of its quads.
#pragma once

#include "fairshell/methods/g1/polygons.hpp"
#include "fairshell/methods/g1/problem.hpp"
#include "fairshell/numerics/conjugate_gradients.hpp"

namespace fairshell::g1 {

/// Gives the region's unknowns the least parametric energy, by this stopping rule, and then fairs
/// them. That adds no fold, and leaves alone the faces that fold, are flat or, unless the options
/// say otherwise, are too coarse. Returns the most iterations that a solve took.
int fair_geometrically(const Problem& problem, const Polygons& polygons, const Region& region,
                       std::vector<Vector>& values, const StoppingRule& stop,
                       const Progress& progress = {});

}  // namespace fairshell::g1
