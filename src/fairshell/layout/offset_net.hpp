// The poles of one polynomial patch, as offsets that keep their digits far from the origin.
#pragma once

#include <array>

#include "fairshell/layout/blossom.hpp"

namespace fairshell {

/// One value for u and one for v.
template <class T>
using ByAxis = std::array<T, 2>;

/// Never allocates, and costs what its true degrees do.
class OffsetNet {
 public:
  /// Reads pole(i, j) up to the degrees.
  template <class Poles>
  OffsetNet(const Point& origin, const ByAxis<int>& degree, const Poles& pole)
      : origin_(origin), degree_(degree) {
    FAIRSHELL_ASSERT(degree[0] <= max_degree && degree[1] <= max_degree);
    for (int j = 0; j <= degree[1]; ++j) {
      for (int i = 0; i <= degree[0]; ++i) offsets_[row * j + i] = pole(i, j) - origin;
    }
  }
  OffsetNet(const OffsetNet&) = delete;
  OffsetNet& operator=(const OffsetNet&) = delete;

  const Point& origin() const { return origin_; }
  Point pole(int i, int j) const { return origin_ + offsets_[row * j + i]; }

  /// Applies the map to each curve along an axis.
  void map(int axis, const PoleMap& map);
  void change_degree(int axis, int degree);
  /// Of a net with the same degrees and origin.
  void subtract(const OffsetNet& other);

  /// For each index along an axis, the largest coordinate of any offset that has it.
  BernsteinWeights sizes_along(int axis) const;

 private:
  static constexpr std::ptrdiff_t row = max_degree + 1;

  Point origin_;
  ByAxis<int> degree_;
  std::array<Vector, row * row> offsets_;
};

}  // namespace fairshell
