#include "fairshell/layout/offset_net.hpp"

#include <algorithm>

namespace fairshell {
namespace {

/// Maps a curve of `Count` poles in place. With that count fixed, the poles stay in registers.
template <int Count>
void map_curve(const PoleMap& map, Vector* poles, std::ptrdiff_t step) {
  std::array<Vector, Count> old;
#pragma GCC unroll 8
  for (int k = 0; k < Count; ++k) old[k] = poles[k * step];
  const double* weights = map.data();
  for (Eigen::Index i = 0, count = map.rows(); i < count; ++i, weights += Count) {
    Vector sum = weights[0] * old[0];
#pragma GCC unroll 8
    for (int k = 1; k < Count; ++k) sum += weights[k] * old[k];
    poles[i * step] = sum;
  }
}

}  // namespace

void OffsetNet::map(int axis, const PoleMap& map) {
  static constexpr std::array by_degree{map_curve<1>, map_curve<2>, map_curve<3>, map_curve<4>,
                                        map_curve<5>, map_curve<6>, map_curve<7>, map_curve<8>};
  static_assert(by_degree.size() == max_degree + 1);
  FAIRSHELL_ASSERT(map.cols() == degree_[axis] + 1);
  const ByAxis<std::ptrdiff_t> step{1, row};
  for (int line = 0; line <= degree_[1 - axis]; ++line) {
    by_degree[degree_[axis]](map, &offsets_[line * step[1 - axis]], step[axis]);
  }
  degree_[axis] = static_cast<int>(map.rows()) - 1;
}

void OffsetNet::change_degree(int axis, int degree) {
  if (degree != degree_[axis]) map(axis, degree_change(degree_[axis], degree));
}

void OffsetNet::subtract(const OffsetNet& other) {
  FAIRSHELL_ASSERT(degree_ == other.degree_ && origin_ == other.origin_);
  for (int j = 0; j <= degree_[1]; ++j) {
    for (int i = 0; i <= degree_[0]; ++i) offsets_[row * j + i] -= other.offsets_[row * j + i];
  }
}

BernsteinWeights OffsetNet::sizes_along(int axis) const {
  BernsteinWeights sizes{};
  for (int j = 0; j <= degree_[1]; ++j) {
    for (int i = 0; i <= degree_[0]; ++i) {
      double& size = sizes[axis == 0 ? i : j];
      size = std::max(size, offsets_[row * j + i].cwiseAbs().maxCoeff());
    }
  }
  return sizes;
}

}  // namespace fairshell
