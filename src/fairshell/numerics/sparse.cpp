#include "fairshell/numerics/sparse.hpp"

namespace fairshell {

SparseMatrix sparse_matrix(int rows, int columns, const Triplets& entries) {
  SparseMatrix matrix(rows, columns);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

}  // namespace fairshell
