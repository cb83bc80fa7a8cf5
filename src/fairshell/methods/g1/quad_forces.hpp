// The work done for each quad in the solver's inner loop. A force is half the energy's gradient.
#pragma once

#include "fairshell/methods/g1/quad_energy.hpp"
#include "fairshell/methods/g1/rim_energy.hpp"

namespace fairshell::g1 {

/// `unknowns` holds x, y, z in turn.
void gather_handles(const QuadMap& map, const Eigen::VectorXd& unknowns, QuadHandles& handles);

void force_of_change(const QuadMap& map, const QuadWeights& weights, Interior interior,
                     const QuadHandles& change, QuadHandles& force);

void force_of_poles(const QuadMap& map, const QuadWeights& weights, Interior interior,
                    const QuadPoles& poles, QuadHandles& force);

void relax_interior(const QuadWeights& weights, QuadPoles& poles);

double energy_of_poles(const QuadWeights& weights, const QuadPoles& poles);

/// A quad's stiffness in the handles of one corner, and of one side along each axis. By symmetry
/// one of each stands for all, if the small part that Phi plays in set_rim() is left out.
struct Stiffness {
  CornerStiffness corner;
  std::array<SideStiffness, 2> side;
};

void measure_stiffness(const QuadWeights& weights, Interior interior, Stiffness& stiffness);

}  // namespace fairshell::g1
