#include "fairshell/methods/g1/preconditioner.hpp"

#include "fairshell/numerics/dense.hpp"
#include "fairshell/support/parallel.hpp"
#include "fairshell/support/simd.hpp"

namespace fairshell::g1 {
namespace {

/// Columns of the identity lie in the span of the twists to rounding, or else far from it.
constexpr double dependent_angle = 1e-6;

using BlockMatrix = Eigen::Map<Eigen::MatrixXd>;

void add_corner(const CornerMap& corner, const CornerStiffness& stiffness, BlockMatrix& block) {
  const Stencil position{{{{0, 1.0}}}, 1};
  std::array<const Stencil*, handle::near> stencils{&position};
  corner.for_each_stencil([&](int index, const Stencil& stencil) { stencils[index] = &stencil; });
  for (int a = 0; a < handle::near; ++a) {
    for (int b = 0; b < handle::near; ++b) {
      for (const auto [i, weight_i] : *stencils[a]) {
        const double factor = weight_i * stiffness(a, b);
        for (const auto [j, weight_j] : *stencils[b]) block(j, i) += factor * weight_j;
      }
    }
  }
}

/// Inverts the block of the unknowns from `first` on, without those that are held.
void invert_where_free(const Numbering& numbering, int first, BlockMatrix& block) {
  for (int i = 0; i < block.rows(); ++i) {
    if (!numbering.is_held(first + i)) continue;
    block.row(i).setZero();
    block.col(i).setZero();
    block(i, i) = 1;
  }
  invert_in_place(block);
  for (int i = 0; i < block.rows(); ++i) {
    if (numbering.is_held(first + i)) block(i, i) = 0;
  }
}

/// Inverts a vertex's block for its twists alone, or for all but them.
void invert_for_some_kinds(const Problem& problem, VertexId v, BlockMatrix& block) {
  const Freedoms& optimised = problem.options.optimised;
  const Eigen::Index held = problem.held[problem.space.unknowns(v).first] ? 1 : 0;
  const Eigen::Index size = block.rows();
  const Eigen::MatrixXd& twists = problem.space.star(v).twist_modes;
  Eigen::MatrixXd basis = twists.leftCols(optimised.twist ? twists.cols() : 0);
  if (optimised.vertex) {
    Eigen::MatrixXd columns(size, twists.cols() + size - held);
    columns << twists, Eigen::MatrixXd::Identity(size, size).rightCols(size - held);
    basis = orthonormal_basis(columns, dependent_angle).rightCols(size - held - twists.cols());
  }
  Eigen::MatrixXd reduced = basis.transpose().lazyProduct(block.lazyProduct(basis).eval());
  invert_in_place(reduced);
  block = basis.lazyProduct(reduced).eval().lazyProduct(basis.transpose());
}

}  // namespace

BlockPreconditioner::BlockPreconditioner(const Problem& problem, const Region& region,
                                         const Numbering& numbering, const RimEnergy& energy)
    : problem_(problem), region_(region), numbering_(numbering) {
  for (int group = 0; group < numbering.group_count(); ++group) {
    starts_.push_back(starts_.back() +
                      numbering.unknowns(group).size * numbering.unknowns(group).size);
  }
  inverses_.resize(starts_.back());
  const Freedoms& optimised = problem.options.optimised;

  parallel_blocks(numbering.group_count(), 64, [&](int first, int last) {
    for (int group = first; group < last; ++group) {
      const auto [start, size] = numbering.unknowns(group);
      BlockMatrix block(&inverses_[starts_[group]], size, size);
      block.setZero();
      if (numbering.is_vertex(group)) {
        for (const auto [quad, k] : numbering.touching(group)) {
          add_corner(numbering.maps[quad].corners[k], energy.corner_stiffness(quad, k), block);
        }
        if (optimised.vertex && optimised.twist) {
          invert_where_free(numbering, start, block);
        } else {
          invert_for_some_kinds(problem, region.vertices[group], block);
        }
      } else if (optimised.edge) {
        for (const auto [quad, k] : numbering.touching(group)) {
          const auto [near, far, sign] = numbering.maps[quad].corners[k].sides[outgoing_axis(k)];
          SideStiffness stiffness = energy.side_stiffness(quad, k);
          if (far < near) stiffness.reverseInPlace();
          block.block<4, 4>((near - start) / 4 * 4, (near - start) / 4 * 4) += stiffness;
        }
        invert_where_free(numbering, start, block);
      }
    }
  });
}

FAIRSHELL_VECTORISED void BlockPreconditioner::apply_to_groups(int first, int last,
                                                               const double* residual,
                                                               double* change) const {
  std::vector<double> allowed;
  for (int group = first; group < last; ++group) {
    const auto [start, size] = numbering_.unknowns(group);
    const double* source = residual + 3 * start;
    const VertexLock* lock =
        numbering_.is_vertex(group) ? &problem_.locks[region_.vertices[group]] : nullptr;
    const bool locked = lock != nullptr && !lock->empty();
    if (locked) {
      allowed.assign(source, source + 3 * size);
      lock->project(allowed.data());
      source = allowed.data();
    }
    const double* inverse = inverses_.data() + starts_[group];
    for (int i = 0; i < size; ++i) {
      Vector sum = Vector::Zero();
      for (int j = 0; j < size; ++j) sum += *inverse++ * Vector::Map(source + 3 * j);
      Vector::Map(change + 3 * (start + i)) = sum;
    }
    if (locked) lock->project(change + 3 * start);
  }
}

void BlockPreconditioner::apply(const Eigen::VectorXd& residual, Eigen::VectorXd& change) const {
  parallel_blocks(numbering_.group_count(), 256, [&](int first, int last) {
    apply_to_groups(first, last, residual.data(), change.data());
  });
}

}  // namespace fairshell::g1
