// Dense LU with partial pivoting, compiled once.
#pragma once

#include <Eigen/Core>

namespace fairshell {

/// The X of `matrix` X = `right_sides`. The matrix is square and regular.
Eigen::MatrixXd solve_square_system(const Eigen::MatrixXd& matrix,
                                    const Eigen::MatrixXd& right_sides);

}  // namespace fairshell
