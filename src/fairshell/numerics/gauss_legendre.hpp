#pragma once

#include <array>
#include <vector>

namespace fairshell {

struct GaussPoint {
  double place;
  double weight;
};

/// The rule over [0, 1] with the fewest points that is exact for polynomials of this degree.
std::vector<GaussPoint> gauss_legendre(int degree);

/// gauss_legendre(7), for loops that should know it when they are compiled. The places are
/// (1 ± sqrt(3/7 ± 2/7 sqrt(6/5))) / 2, and the weights (18 ∓ sqrt(30)) / 72.
inline constexpr std::array<GaussPoint, 4> gauss_rule_4{{
    {0.069431844202973713, 0.17392742256872693},
    {0.33000947820757187, 0.32607257743127307},
    {0.66999052179242813, 0.32607257743127307},
    {0.93056815579702629, 0.17392742256872693},
}};

}  // namespace fairshell
