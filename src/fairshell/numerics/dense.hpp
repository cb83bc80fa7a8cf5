// Small dense factorisations, compiled once.
#pragma once

#include <Eigen/Core>

namespace fairshell {

/// Of a matrix whose columns are independent.
Eigen::MatrixXd pseudo_inverse(const Eigen::MatrixXd& matrix);

/// Replaces a symmetric positive definite matrix by its inverse.
void invert_in_place(Eigen::Ref<Eigen::MatrixXd> matrix);

/// Orthonormal columns that span the given ones. A column within `angle` radians of the span of
/// those before it adds nothing.
Eigen::MatrixXd orthonormal_basis(const Eigen::MatrixXd& columns, double angle);

}  // namespace fairshell
