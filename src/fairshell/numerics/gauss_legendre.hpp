#pragma once

#include <vector>

namespace fairshell {

struct GaussPoint {
  double place;
  double weight;
};

/// The rule over [0, 1] with the fewest points that is exact for polynomials of this degree.
std::vector<GaussPoint> gauss_legendre(int degree);

}  // namespace fairshell
