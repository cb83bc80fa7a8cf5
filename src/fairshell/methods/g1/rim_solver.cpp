#include "fairshell/methods/g1/rim_solver.hpp"

#include <algorithm>

#include "fairshell/methods/g1/quad_forces.hpp"
#include "fairshell/support/simd.hpp"

namespace fairshell::g1 {
namespace {

/// The transpose of QuadMap::gather(). Each group sums what its quads have left for it, so no two
/// threads write to one place and the order of the sums is fixed.
FAIRSHELL_VECTORISED void collect_groups(const Numbering& numbering, const QuadHandles* forces,
                                         int first, int last, double* total) {
  std::fill(total + 3 * numbering.starts[first], total + 3 * numbering.starts[last], 0.0);
  const auto sum = [&](int unknown) { return Vector::Map(total + 3 * unknown); };
  for (int group = first; group < last; ++group) {
    for (const Numbering::Touch& touch : numbering.touching(group)) {
      const QuadHandles& force = forces[touch.quad];
      const QuadMap& map = numbering.maps[touch.quad];
      if (numbering.is_vertex(group)) {
        const CornerMap& corner = map.corners[touch.corner];
        sum(corner.vertex) += lane_vector(force, handle::position, touch.corner);
        corner.for_each_stencil([&](int index, const Stencil& stencil) {
          const Vector on_handle = lane_vector(force, index, touch.corner);
          for (const auto [offset, weight] : stencil)
            sum(corner.vertex + offset) += weight * on_handle;
        });
        continue;
      }
      const Axis axis = outgoing_axis(touch.corner);
      for (const int end : {touch.corner, (touch.corner + 1) % 4}) {
        const auto [near, far, sign] = map.corners[end].sides[axis];
        sum(near) += sign * lane_vector(force, handle::near + axis, end);
        sum(far) += sign * lane_vector(force, handle::far + axis, end);
      }
    }
  }
}

}  // namespace

RimSolver::RimSolver(const Problem& problem, const Region& region, const Numbering& numbering,
                     const RimEnergy& energy)
    : numbering_(numbering),
      energy_(energy),
      blocks_(problem, region, numbering, energy),
      forces_(new QuadHandles[region.quads.size()]) {
  if (needs_coarse_correction(problem, numbering)) {
    coarse_.emplace(problem, region, numbering, energy);
  }
}

void RimSolver::sum_forces(const ForceOnQuad& force_on, Eigen::VectorXd& total) {
  parallel_blocks(static_cast<int>(numbering_.maps.size()), 32, [&](int first, int last) {
    for (int i = first; i < last; ++i) force_on(i, forces_[i]);
  });
  parallel_blocks(numbering_.group_count(), 256, [&](int first, int last) {
    collect_groups(numbering_, forces_.get(), first, last, total.data());
  });
}

IterativeSolution RimSolver::relax(const ForceOnQuad& force_on, std::vector<Vector>& values,
                                   const StoppingRule& stop, const Progress& progress) {
  Eigen::VectorXd gradient(3 * numbering_.size());
  sum_forces(force_on, gradient);

  const auto matrix = [&](const Eigen::VectorXd& change, Eigen::VectorXd& product) {
    const auto force_of_change = [&](int quad, QuadHandles& force) {
      QuadHandles handles;
      gather_handles(numbering_.maps[quad], change, handles);
      energy_.apply(quad, numbering_.maps[quad], handles, force);
    };
    sum_forces(force_of_change, product);
  };
  const auto preconditioner = [&](const Eigen::VectorXd& residual, Eigen::VectorXd& change) {
    blocks_.apply(residual, change);
    if (coarse_) coarse_->add(residual, change);
  };
  IterativeSolution excess =
      conjugate_gradients(matrix, preconditioner, std::move(gradient), stop, progress);
  if (!excess.x.allFinite()) {
    throw Error(ErrorCode::solver_failed, "the energy has no finite minimum on this mesh");
  }

  parallel_blocks(numbering_.group_count(), 256, [&](int first, int last) {
    for (int group = first; group < last; ++group) {
      const auto [start, size] = numbering_.unknowns(group);
      for (int i = 0; i < size; ++i) {
        values[numbering_.first_in_space[group] + i] -= excess.x.segment<3>(3 * (start + i));
      }
    }
  });
  return excess;
}

}  // namespace fairshell::g1
