// The thin-plate energy in the metric of a reference surface, less a target curvature.
// G. Greiner, Variational design and fairing of spline surfaces, 1994.
#pragma once

#include <memory>

#include "fairshell/methods/g1/quad_geometry.hpp"
#include "fairshell/methods/g1/rim_energy.hpp"

namespace fairshell::g1 {

/// The integral of |H S - t n|² over a reference with the covariant Hessian H and the normal n.
/// Each quad's inner poles take the places of least energy. Calls for different quads may run at
/// once.
class CovariantEnergy final : public RimEnergy {
 public:
  explicit CovariantEnergy(int quad_count);
  ~CovariantEnergy() override;

  /// Takes a quad's matrix from this reference.
  void assemble(int quad, const QuadMap& map, const QuadPoles& poles, const QuadFrame& frame);

  /// The force on the handles of a surface that is its own reference. `target` holds t at the
  /// quad's corners.
  void force_on(int quad, const QuadMap& map, const QuadPoles& poles, const QuadFrame& frame,
                const LaneTensor& target, QuadHandles& force);

  /// By how much the quad's unknowns exceed the best, in Space's order, when the handles on which
  /// that force was found exceed theirs by so much.
  std::array<Vector, 16> interior_excess(int quad, const QuadHandles& excess) const;

  void apply(int quad, const QuadMap& map, const QuadHandles& change,
             QuadHandles& force) const override;
  CornerStiffness corner_stiffness(int quad, int corner) const override;
  SideStiffness side_stiffness(int quad, int side) const override;

  struct Element;

 private:
  std::unique_ptr<Element[]> elements_;
};

}  // namespace fairshell::g1
