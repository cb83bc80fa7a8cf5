#pragma once

namespace fairshell {

/// Exact as long as the result has fewer than 15 digits.
constexpr double binomial(int n, int k) {
  double result = 1;
  for (int i = 1; i <= k; ++i) result = result * (n - k + i) / i;
  return result;
}

}  // namespace fairshell
