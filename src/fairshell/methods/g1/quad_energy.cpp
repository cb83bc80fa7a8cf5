#include "fairshell/methods/g1/quad_energy.hpp"

#include <cmath>

namespace fairshell::g1 {

const QuadEnergy::HalfGrams& QuadEnergy::half_grams() {
  static const HalfGrams grams = [] {
    HalfGrams result{};
    for (int order = 0; order <= 2; ++order) {
      // A half side is 1/2 long. Its fifth pole is 0 in an odd net, and the fourth in an even one.
      const Eigen::MatrixXd odd = bernstein_gram(4, order) * std::pow(4, order) / 2;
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
  }();
  return grams;
}

}  // namespace fairshell::g1
