#include "fairshell/numerics/square_systems.hpp"

#include <Eigen/LU>

#include "fairshell/support/assert.hpp"

namespace fairshell {

Eigen::MatrixXd solve_square_system(const Eigen::MatrixXd& matrix,
                                    const Eigen::MatrixXd& right_sides) {
  FAIRSHELL_ASSERT(matrix.rows() == matrix.cols() && matrix.rows() == right_sides.rows());
  return matrix.partialPivLu().solve(right_sides);
}

}  // namespace fairshell
