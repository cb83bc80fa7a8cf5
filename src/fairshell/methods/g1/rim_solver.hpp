// Conjugate gradients on the unknowns of a region's vertices and edges. No matrix is assembled.
#pragma once

#include <memory>
#include <optional>

#include "fairshell/methods/g1/coarse_correction.hpp"
#include "fairshell/methods/g1/preconditioner.hpp"
#include "fairshell/numerics/conjugate_gradients.hpp"
#include "fairshell/support/parallel.hpp"

namespace fairshell::g1 {

class RimSolver {
 public:
  /// All four must outlive it.
  RimSolver(const Problem& problem, const Region& region, const Numbering& numbering,
            const RimEnergy& energy);

  /// Sets the force on the handles of the region's quad with this number.
  using ForceOnQuad = std::function<void(int quad, QuadHandles& force)>;

  /// Finds by how much the unknowns exceed those of least energy, in the region's numbering, and
  /// takes that off `values`. Throws ErrorCode::solver_failed.
  IterativeSolution relax(const ForceOnQuad& force_on, std::vector<Vector>& values,
                          const StoppingRule& stop, const Progress& progress);

 private:
  void sum_forces(const ForceOnQuad& force_on, Eigen::VectorXd& total);

  const Numbering& numbering_;
  const RimEnergy& energy_;
  BlockPreconditioner blocks_;
  std::optional<CoarseCorrection> coarse_;
  /// Left uninitialised, so that its pages are first touched by all threads and not by one.
  std::unique_ptr<QuadHandles[]> forces_;
};

/// Calls body(number, quad) for the quads of a region, in parallel.
template <class Body>
void for_each_quad(const Region& region, const Body& body) {
  constexpr int quads_per_task = 32;
  parallel_blocks(static_cast<int>(region.quads.size()), quads_per_task, [&](int first, int last) {
    for (int i = first; i < last; ++i) body(i, region.quads[i]);
  });
}

}  // namespace fairshell::g1
