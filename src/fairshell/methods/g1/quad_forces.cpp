#include "fairshell/methods/g1/quad_forces.hpp"

#include "fairshell/support/simd.hpp"

namespace fairshell::g1 {
namespace {

void force_on_handles(const QuadEnergy& energy, const Phis& phi, Interior interior,
                      const Quarters& poles, Handles& force) {
  Quarters on_poles = energy.force(poles, interior);
  // The inner poles are offsets from their vertex, and move with it.
  for (const int index : inner_poles) on_poles[0] += on_poles[index];
  pull_back_rim(on_poles, phi, force);
}

Quarters poles_of(const Handles& handles, const Phis& phi) {
  Quarters poles;
  for (const int index : inner_poles) poles[index] = handles[handle::position];
  set_rim(handles, phi, poles);
  return poles;
}

}  // namespace

FAIRSHELL_VECTORISED void gather_handles(const QuadMap& map, const Eigen::VectorXd& unknowns,
                                         QuadHandles& handles) {
  map.gather([&](int i) { return Vector::Map(unknowns.data() + 3 * i); }, handles);
}

FAIRSHELL_VECTORISED void force_of_change(const QuadMap& map, const QuadWeights& weights,
                                          Interior interior, const QuadHandles& change,
                                          QuadHandles& force) {
  const QuadEnergy energy(weights);
  const Phis phi = map.phis();
  for (int c = 0; c < 3; ++c) {
    force_on_handles(energy, phi, interior, poles_of(change[c], phi), force[c]);
  }
}

FAIRSHELL_VECTORISED void force_of_poles(const QuadMap& map, const QuadWeights& weights,
                                         Interior interior, const QuadPoles& poles,
                                         QuadHandles& force) {
  const QuadEnergy energy(weights);
  for (int c = 0; c < 3; ++c) force_on_handles(energy, map.phis(), interior, poles[c], force[c]);
}

FAIRSHELL_VECTORISED void relax_interior(const QuadWeights& weights, QuadPoles& poles) {
  const QuadEnergy energy(weights);
  for (Quarters& coordinate : poles) coordinate = energy.relaxed(coordinate);
}

FAIRSHELL_VECTORISED double energy_of_poles(const QuadWeights& weights, const QuadPoles& poles) {
  const QuadEnergy energy(weights);
  Lanes sum{};
  for (const Quarters& coordinate : poles) {
    const Quarters force = energy.force(coordinate, Interior::fixed);
    for (int i = 0; i < 16; ++i) sum += force[i] * coordinate[i];
  }
  return sum.sum();
}

FAIRSHELL_VECTORISED void measure_stiffness(const QuadWeights& weights, Interior interior,
                                            Stiffness& stiffness) {
  const QuadEnergy energy(weights);
  const auto response_to = [&](int moved) {
    Handles unit{};
    unit[moved] = lanes(1, 0, 0, 0);
    Handles force;
    force_on_handles(energy, {}, interior, poles_of(unit, {}), force);
    return force;
  };
  for (int moved = 0; moved < handle::near; ++moved) {
    const Handles force = response_to(moved);
    for (int k = 0; k < handle::near; ++k) stiffness.corner(moved, k) = force[k][0];
  }
  for (const Axis axis : both_axes) {
    for (int i = 0; i < 2; ++i) {
      const Handles force = response_to((i == 0 ? handle::near : handle::far) + axis);
      const Lanes& near = force[handle::near + axis];
      const Lanes& far = force[handle::far + axis];
      const std::array column{near[0], far[0], across(axis, far)[0], across(axis, near)[0]};
      for (int k = 0; k < 4; ++k) {
        stiffness.side[axis](k, i) = stiffness.side[axis](3 - k, 3 - i) = column[k];
      }
    }
  }
}

}  // namespace fairshell::g1
