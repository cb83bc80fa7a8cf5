// Eigen's sparse expressions, compiled once. Each would cost every folder that used it a second.
#pragma once

#include "fairshell/numerics/sparse.hpp"

namespace fairshell {

SparseMatrix sparse_transpose(const SparseMatrix& matrix);
SparseMatrix sparse_product(const SparseMatrix& left, const SparseMatrix& right);
/// `first` + `factor` `second`
SparseMatrix sparse_sum(const SparseMatrix& first, double factor, const SparseMatrix& second);

/// A x
Eigen::VectorXd apply_rows(const SparseMatrix& rows, const Eigen::Ref<const Eigen::VectorXd>& x);
/// Aᵀ `weights`
Eigen::VectorXd combine_rows(const SparseMatrix& rows, const Eigen::VectorXd& weights);
/// Adds `factor` Aᵀ `weights` to the sum.
void add_rows(const SparseMatrix& rows, const Eigen::VectorXd& weights, double factor,
              Eigen::Ref<Eigen::VectorXd> sum);

}  // namespace fairshell
