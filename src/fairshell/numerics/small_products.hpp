// Products for setting up and solving small systems, compiled once. They run on the caller's
// thread, so unlike those of products.hpp they may be used under a lock.
#pragma once

#include "fairshell/numerics/sparse.hpp"

namespace fairshell {

/// a b
Eigen::MatrixXd times(const Eigen::MatrixXd& a, const Eigen::MatrixXd& b);
std::vector<Point> times(const SparseMatrix& a, const std::vector<Point>& b);

/// a' b
Eigen::MatrixXd transposed_times(const Eigen::MatrixXd& a, const Eigen::MatrixXd& b);
SparseMatrix transposed_times(const SparseMatrix& a, const SparseMatrix& b);
std::vector<Point> transposed_times(const SparseMatrix& a, const std::vector<Point>& b);

}  // namespace fairshell
