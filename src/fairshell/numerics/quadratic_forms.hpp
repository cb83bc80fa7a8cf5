// Dense quadratic forms x' K x: changes of variables, infinite sums and minima.
#pragma once

#include <Eigen/Core>

namespace fairshell {

/// map' form map: the same form in the variables y, where x = map y.
Eigen::MatrixXd congruent_form(const Eigen::MatrixXd& form, const Eigen::MatrixXd& map);

/// The sum over all j of (step^j)' form step^j, which solves Stein's equation X = form + step' X
/// step. The powers of `step` must tend to zero.
Eigen::MatrixXd stein_sum(Eigen::MatrixXd form, Eigen::MatrixXd step);

/// Overwrites b with the solution of K x = b, and the small positive semidefinite K with its
/// factors. An unknown that rounding leaves undetermined becomes zero. Allocates nothing.
void solve_normal_equations(Eigen::Ref<Eigen::MatrixXd> form, Eigen::Ref<Eigen::VectorXd> b);

}  // namespace fairshell
