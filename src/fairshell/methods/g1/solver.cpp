#include "fairshell/methods/g1/solver.hpp"

#include <algorithm>

#include "fairshell/methods/g1/preconditioner.hpp"
#include "fairshell/methods/g1/quad_forces.hpp"
#include "fairshell/support/parallel.hpp"
#include "fairshell/support/simd.hpp"

namespace fairshell::g1 {
namespace {

constexpr int quads_per_task = 32;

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

template <class Body>
void for_each_quad(const Region& region, const Body& body) {
  parallel_blocks(static_cast<int>(region.quads.size()), quads_per_task, [&](int first, int last) {
    for (int i = first; i < last; ++i) body(i, region.quads[i]);
  });
}

int minimise_rims(const Problem& problem, const Region& region, std::vector<Vector>& values,
                  const StoppingRule& stop, const Progress& progress) {
  const Interior interior = problem.options.optimised.face ? Interior::relaxed : Interior::fixed;
  const Numbering numbering(problem.space, region);
  std::vector<EnergyWeights> weights(region.quads.size());
  for_each_quad(region, [&](int i, FaceId f) { weights[i] = problem.weights(f); });
  const BlockPreconditioner preconditioner(problem, region, numbering, weights, interior);

  // Left uninitialised, so that its pages are first touched by all threads and not by one.
  const std::unique_ptr<QuadHandles[]> forces(new QuadHandles[region.quads.size()]);
  const auto collect = [&](Eigen::VectorXd& total) {
    parallel_blocks(numbering.group_count(), 256, [&](int first, int last) {
      collect_groups(numbering, forces.get(), first, last, total.data());
    });
  };

  for_each_quad(region, [&](int i, FaceId f) {
    force_of_poles(numbering.maps[i], weights[i], interior, problem.space.local_poles(f, values),
                   forces[i]);
  });
  Eigen::VectorXd gradient(3 * numbering.size());
  collect(gradient);

  const IterativeSolution excess = conjugate_gradients(
      [&](const Eigen::VectorXd& change, Eigen::VectorXd& product) {
        for_each_quad(region, [&](int i, FaceId /*f*/) {
          force_of_change(numbering.maps[i], weights[i], interior, change, forces[i]);
        });
        collect(product);
      },
      [&](const Eigen::VectorXd& residual, Eigen::VectorXd& change) {
        preconditioner.apply(residual, change);
      },
      std::move(gradient), stop, progress);
  if (!excess.x.allFinite()) {
    throw Error(ErrorCode::solver_failed, "the energy has no finite minimum on this mesh");
  }

  parallel_blocks(numbering.group_count(), 256, [&](int first, int last) {
    for (int group = first; group < last; ++group) {
      const auto [start, size] = numbering.unknowns(group);
      for (int i = 0; i < size; ++i) {
        values[numbering.first_in_space[group] + i] -= excess.x.segment<3>(3 * (start + i));
      }
    }
  });
  return excess.iterations;
}

}  // namespace

int minimise_energy(const Problem& problem, const Region& region, std::vector<Vector>& values,
                    const StoppingRule& stop, const Progress& progress) {
  const Freedoms& optimised = problem.options.optimised;
  const bool moves_rims = optimised.vertex || optimised.twist || optimised.edge;
  const int iterations = moves_rims ? minimise_rims(problem, region, values, stop, progress) : 0;
  if (optimised.face) {
    parallel_for(region.quads, [&](FaceId f) {
      QuadPoles poles = problem.space.local_poles(f, values);
      relax_interior(problem.weights(f), poles);
      problem.space.store_interior(f, poles, values);
    });
  }
  return iterations;
}

}  // namespace fairshell::g1
