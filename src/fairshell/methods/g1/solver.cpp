#include "fairshell/methods/g1/solver.hpp"

#include "fairshell/methods/g1/quad_forces.hpp"
#include "fairshell/methods/g1/rim_solver.hpp"

namespace fairshell::g1 {
namespace {

class ParametricEnergy final : public RimEnergy {
 public:
  ParametricEnergy(const Problem& problem, const Region& region, Derivatives derivatives)
      : interior_(problem.options.optimised.face ? Interior::relaxed : Interior::fixed),
        weights_(region.quads.size()),
        stiffness_(region.quads.size()) {
    for_each_quad(region, [&](int i, FaceId f) {
      weights_[i] = {problem.weights(f), derivatives};
      measure_stiffness(weights_[i], interior_, stiffness_[i]);
    });
  }

  void apply(int quad, const QuadMap& map, const QuadHandles& change,
             QuadHandles& force) const override {
    force_of_change(map, weights_[quad], interior_, change, force);
  }
  CornerStiffness corner_stiffness(int quad, int /*corner*/) const override {
    return stiffness_[quad].corner;
  }
  SideStiffness side_stiffness(int quad, int side) const override {
    return stiffness_[quad].side[outgoing_axis(side)];
  }

  void force_on(int quad, const QuadMap& map, const QuadPoles& poles, QuadHandles& force) const {
    force_of_poles(map, weights_[quad], interior_, poles, force);
  }

 private:
  Interior interior_;
  std::vector<QuadWeights> weights_;
  std::vector<Stiffness> stiffness_;
};

int minimise_rims(const Problem& problem, const Region& region, std::vector<Vector>& values,
                  Derivatives derivatives, const StoppingRule& stop, const Progress& progress) {
  const Numbering numbering(problem, region);
  const ParametricEnergy energy(problem, region, derivatives);
  const auto force_on = [&](int i, QuadHandles& force) {
    energy.force_on(i, numbering.maps[i], problem.space.local_poles(region.quads[i], values),
                    force);
  };
  return RimSolver(problem, region, numbering, energy)
      .relax(force_on, values, stop, progress)
      .iterations;
}

}  // namespace

int minimise_energy(const Problem& problem, const Region& region, std::vector<Vector>& values,
                    Derivatives derivatives, const StoppingRule& stop, const Progress& progress) {
  const Freedoms& optimised = problem.options.optimised;
  const bool moves_rims = optimised.vertex || optimised.twist || optimised.edge;
  const int iterations =
      moves_rims ? minimise_rims(problem, region, values, derivatives, stop, progress) : 0;
  if (optimised.face) {
    parallel_for(region.quads, [&](FaceId f) {
      QuadPoles poles = problem.space.local_poles(f, values);
      relax_interior({problem.weights(f), derivatives}, poles);
      problem.space.store_interior(f, poles, values);
    });
  }
  return iterations;
}

}  // namespace fairshell::g1
