#pragma once

#include <Eigen/Core>

namespace fairshell {

/// For each column of `loads` and of `values`, the x that minimises x' form x / 2 - x' load where
/// equations x = value. The equations may depend on one another, if they agree, and should be of
/// like size. The form must be positive definite on their null space.
Eigen::MatrixXd constrained_minima(const Eigen::MatrixXd& form, const Eigen::MatrixXd& loads,
                                   const Eigen::MatrixXd& equations, const Eigen::MatrixXd& values);

}  // namespace fairshell
