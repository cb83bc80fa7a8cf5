#include "fairshell/methods/catmull_clark/fit/stencils.hpp"

#include "fairshell/support/parallel.hpp"

namespace fairshell::fit {

void apply_stencils(const SparseMatrix& stencils, const double* points, double* result) {
  const int* starts = stencils.outerIndexPtr();
  const int* columns = stencils.innerIndexPtr();
  const double* weights = stencils.valuePtr();
  parallel_blocks(static_cast<int>(stencils.rows()), 8192, [&](int first, int last) {
    for (int row = first; row < last; ++row) {
      Vector sum = Vector::Zero();
      for (int k = starts[row]; k < starts[row + 1]; ++k) {
        sum += weights[k] * Eigen::Map<const Vector>(points + 3 * columns[k]);
      }
      Eigen::Map<Vector>(result + 3 * row) = sum;
    }
  });
}

}  // namespace fairshell::fit
