// Sparse stencils applied to points that are stored as x, y, z in turn.
#pragma once

#include "fairshell/numerics/sparse.hpp"

namespace fairshell::fit {

/// `result` has room for one point in each row.
void apply_stencils(const SparseMatrix& stencils, const double* points, double* result);

inline Eigen::VectorXd times(const SparseMatrix& stencils, const double* points) {
  Eigen::VectorXd result(3 * stencils.rows());
  apply_stencils(stencils, points, result.data());
  return result;
}

}  // namespace fairshell::fit
