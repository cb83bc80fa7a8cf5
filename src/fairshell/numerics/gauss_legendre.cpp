// The n points are the roots of the Legendre polynomial of degree n, found by Newton's method from
// their asymptotic positions. The polynomial is evaluated by its three-term recurrence.
#include "fairshell/numerics/gauss_legendre.hpp"

#include <cmath>
#include <utility>

#include "fairshell/support/numbers.hpp"

namespace fairshell {

std::vector<GaussPoint> gauss_legendre(int degree) {
  // The first guess has two digits, and each step doubles them.
  constexpr int newton_steps = 6;
  const int n = degree / 2 + 1;
  std::vector<GaussPoint> rule(n);
  for (int i = 0; i < n; ++i) {
    double x = std::cos(pi * (i + 0.75) / (n + 0.5));
    double slope = 1;
    for (int step = 0; step < newton_steps; ++step) {
      double value = 1;
      double lower = 0;
      for (int k = 1; k <= n; ++k) {
        lower = std::exchange(value, ((2 * k - 1) * x * value - (k - 1) * lower) / k);
      }
      slope = n * (x * value - lower) / (x * x - 1);
      x -= value / slope;
    }
    rule[i] = {(1 - x) / 2, 1 / ((1 - x * x) * slope * slope)};
  }
  return rule;
}

}  // namespace fairshell
