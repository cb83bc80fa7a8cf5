// The matrix types in which the layers hand linear maps to one another.
#pragma once

#include <vector>

#include <Eigen/SparseCore>

#include "fairshell/types.hpp"

namespace fairshell {

/// Each row is a stencil: the weights that make one result from the inputs.
using SparseMatrix = Eigen::SparseMatrix<double, Eigen::RowMajor>;
using Triplets = std::vector<Eigen::Triplet<double>>;

/// One point in each row, laid out like a vector of Points.
using PointMatrix = Eigen::Matrix<double, Eigen::Dynamic, 3, Eigen::RowMajor>;

inline Eigen::Map<PointMatrix> as_matrix(std::vector<Point>& points) {
  return {reinterpret_cast<double*>(points.data()), static_cast<Eigen::Index>(points.size()), 3};
}

inline Eigen::Map<const PointMatrix> as_matrix(const std::vector<Point>& points) {
  return {reinterpret_cast<const double*>(points.data()), static_cast<Eigen::Index>(points.size()),
          3};
}

/// Entries given twice are added.
SparseMatrix sparse_matrix(int rows, int columns, const Triplets& entries);

}  // namespace fairshell
