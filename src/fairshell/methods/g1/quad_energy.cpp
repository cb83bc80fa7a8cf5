#include "fairshell/methods/g1/quad_energy.hpp"

#include <cmath>

namespace fairshell::g1 {
namespace {

/// Beside the second derivatives'. More makes spheres and tori no truer, and slows the solver.
constexpr double third_derivative_weight = 0.1;

/// Over half a side, which is 1/2 long.
Eigen::MatrixXd half_side_gram(int order) {
  return bernstein_gram(4, order) * std::pow(4, order) / 2;
}

}  // namespace

const QuadEnergy::HalfGrams& QuadEnergy::half_grams(Derivatives derivatives) {
  const auto with = [](double third) {
    HalfGrams result{};
    for (int order = 0; order <= 2; ++order) {
      // The fifth pole is 0 in an odd net, and the fourth in an even one.
      const Eigen::MatrixXd odd =
          half_side_gram(order) + (order == 2 ? third : 0) * half_side_gram(3);
      Eigen::MatrixXd even = odd;
      even.col(3) += even.col(4);
      even.row(3) += even.row(4);
      for (int i = 0; i < 4; ++i) {
        for (int k = 0; k < 4; ++k) {
          result[axis_u][order][i][k] = lanes(even(i, k), odd(i, k), odd(i, k), even(i, k));
          result[axis_v][order][i][k] = lanes(even(i, k), even(i, k), odd(i, k), odd(i, k));
        }
      }
    }
    return result;
  };
  static const std::array grams{with(0), with(third_derivative_weight)};
  return grams[derivatives == Derivatives::second ? 0 : 1];
}

}  // namespace fairshell::g1
