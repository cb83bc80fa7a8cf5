#pragma once

#include <vector>

#include "fairshell/methods/g1/numbering.hpp"
#include "fairshell/methods/g1/rim_energy.hpp"

namespace fairshell::g1 {

/// Solves for each vertex and each edge by itself. Where all positions are given, that
/// bounds the number of iterations whatever the size of the mesh.
///
/// It moves only what the problem lets move. That is all it takes for conjugate gradients to honour
/// interpolation, normals, flat regions and the choice of degrees of freedom.
class BlockPreconditioner {
 public:
  /// The first three must outlive it.
  BlockPreconditioner(const Problem& problem, const Region& region, const Numbering& numbering,
                      const RimEnergy& energy);

  void apply(const Eigen::VectorXd& residual, Eigen::VectorXd& change) const;

 private:
  void apply_to_groups(int first, int last, const double* residual, double* change) const;

  const Problem& problem_;
  const Region& region_;
  const Numbering& numbering_;
  /// A square matrix for each group, one after another.
  Eigen::VectorXd inverses_;
  std::vector<Eigen::Index> starts_{0};
};

}  // namespace fairshell::g1
