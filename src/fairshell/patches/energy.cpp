#include "fairshell/patches/energy.hpp"

#include <array>

#include "fairshell/numerics/binomial.hpp"

namespace fairshell {

Eigen::MatrixXd bernstein_gram(int degree, int order) {
  Eigen::MatrixXd gram = Eigen::MatrixXd::Zero(degree + 1, degree + 1);
  if (order > degree) return gram;
  if (order == 0) {
    for (int i = 0; i <= degree; ++i) {
      for (int j = 0; j <= degree; ++j) {
        gram(i, j) = binomial(degree, i) * binomial(degree, j) /
                     (binomial(2 * degree, i + j) * (2 * degree + 1));
      }
    }
    return gram;
  }
  // The derivative of polynomial i is the degree times that of i - 1 less that of i, one degree
  // down.
  const Eigen::MatrixXd lower = degree * degree * bernstein_gram(degree - 1, order - 1);
  gram.topLeftCorner(degree, degree) += lower;
  gram.bottomRightCorner(degree, degree) += lower;
  gram.topRightCorner(degree, degree) -= lower;
  gram.bottomLeftCorner(degree, degree) -= lower;
  return gram;
}

Eigen::MatrixXd energy_matrix(int degree_u, int degree_v, const EnergyWeights& weights) {
  const auto grams = [](int degree) {
    return std::array{bernstein_gram(degree, 0), bernstein_gram(degree, 1),
                      bernstein_gram(degree, 2)};
  };
  const auto u = grams(degree_u);
  const auto v = grams(degree_v);
  const int row = degree_u + 1;
  Eigen::MatrixXd matrix(row * (degree_v + 1), row * (degree_v + 1));
  for (int j = 0; j <= degree_v; ++j) {
    for (int l = 0; l <= degree_v; ++l) {
      matrix.block(row * j, row * l, row, row) =
          (weights.v * v[1](j, l) + weights.vv * v[2](j, l)) * u[0] +
          (weights.u * v[0](j, l) + 2 * weights.uv * v[1](j, l)) * u[1] +
          weights.uu * v[0](j, l) * u[2];
    }
  }
  return matrix;
}

}  // namespace fairshell
