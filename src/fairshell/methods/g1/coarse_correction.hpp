// The second level of the preconditioner, for meshes with vertices whose positions are unknown.
#pragma once

#include "fairshell/methods/g1/numbering.hpp"
#include "fairshell/methods/g1/rim_energy.hpp"
#include "fairshell/numerics/cholesky.hpp"

namespace fairshell::g1 {

bool needs_coarse_correction(const Problem& problem, const Numbering& numbering);

/// Solves exactly for the vertices' positions and tangents alone, with every other unknown
/// following them smoothly. That catches the wide, soft changes which blocks pass on only slowly.
class CoarseCorrection {
 public:
  /// The first three must outlive it.
  CoarseCorrection(const Problem& problem, const Region& region, const Numbering& numbering,
                   const RimEnergy& energy);

  void add(const Eigen::VectorXd& residual, Eigen::VectorXd& change) const;

 private:
  void apply_locks(PointMatrix& on_vertices) const;

  const Problem& problem_;
  const Region& region_;
  const Numbering& numbering_;
  /// From the coarse unknowns to those of the vertices, and from these to those of the edges.
  SparseMatrix to_vertices_;
  SparseMatrix to_edges_;
  SparseMatrix from_vertices_;
  SparseMatrix from_edges_;
  Cholesky factor_;
};

}  // namespace fairshell::g1
