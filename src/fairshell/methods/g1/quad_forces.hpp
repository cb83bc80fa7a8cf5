// The work done for each quad in the solver's inner loop. A force is half the energy's gradient.
#pragma once

#include "fairshell/methods/g1/quad_energy.hpp"
#include "fairshell/methods/g1/quad_map.hpp"

namespace fairshell::g1 {

/// The force on the handles when the unknowns are `change`, which holds x, y, z in turn.
void force_of_change(const QuadMap& map, const EnergyWeights& weights, Interior interior,
                     const Eigen::VectorXd& change, QuadHandles& force);

void force_of_poles(const QuadMap& map, const EnergyWeights& weights, Interior interior,
                    const QuadPoles& poles, QuadHandles& force);

void relax_interior(const EnergyWeights& weights, QuadPoles& poles);

double energy_of_poles(const EnergyWeights& weights, const QuadPoles& poles);

/// A quad's stiffness in the handles of one corner, and of one side along each axis. By symmetry
/// one of each stands for all, if the small part that Phi plays in set_rim() is left out.
struct Stiffness {
  std::array<std::array<double, handle::near>, handle::near> corner;
  /// Between a side's handles in their order along it: near, far, far, near.
  std::array<Eigen::Matrix4d, 2> side;
};

void measure_stiffness(const EnergyWeights& weights, Interior interior, Stiffness& stiffness);

}  // namespace fairshell::g1
