#include "fairshell/methods/catmull_clark/conversion/cap_net.hpp"

#include "fairshell/support/simd.hpp"

namespace fairshell {
namespace {

/// The five basis functions that do not vanish at a parameter, and their slopes.
struct NetBasis {
  int first;
  Eigen::Matrix<double, 5, 2> weights;

  explicit NetBasis(double parameter) : first(parameter < 0.5 ? 0 : 3) {
    const double t = 2 * std::min(parameter, 1 - parameter);
    const double s = 1 - t;
    const Eigen::Vector4d cubic(s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t);
    weights.setZero();
    weights.col(0).head<4>() = s * cubic;
    weights.col(0).tail<4>() += t * cubic;
    weights.col(1).head<4>() = -8 * cubic;
    weights.col(1).tail<4>() += 8 * cubic;
    // The Bézier pole in the middle lies halfway between poles 3 and 4.
    weights.row(4) /= 2;
    weights.row(3) += weights.row(4);
    if (first == 0) return;
    weights.colwise().reverseInPlace();
    weights.col(1) *= -1;
  }
};

/// columns * weights, in plain loops that the compiler widens for each processor.
template <class Weights>
void combine(const Eigen::Matrix<double, cap_sample_count, 8>& columns, const Weights& weights,
             double* result) {
  std::array<double, cap_sample_count> sum{};
#pragma GCC unroll 8
  for (int k = 0; k < 8; ++k) {
#pragma GCC unroll 12
    for (int i = 0; i < cap_sample_count; ++i) sum[i] += columns(i, k) * weights[k];
  }
#pragma GCC unroll 12
  for (int i = 0; i < cap_sample_count; ++i) result[i] = sum[i];
}

}  // namespace

const Eigen::Matrix<double, cap_sample_count, 8>& sampled_net_basis() {
  static const auto sampled = [] {
    Eigen::Matrix<double, cap_sample_count, 8> rows = decltype(rows)::Zero();
    for (int row = 0; row < cap_sample_count; ++row) {
      const NetBasis basis(cap_samples[row]);
      rows.block<1, 5>(row, basis.first) = basis.weights.col(0);
    }
    return rows;
  }();
  return sampled;
}

FAIRSHELL_VECTORISED SampleGrid samples_of(const NetGrid& net) {
  const Eigen::Matrix<double, cap_sample_count, 8>& basis = sampled_net_basis();
  SampleGrid samples;
  for (int c = 0; c < 3; ++c) {
    Eigen::Matrix<double, cap_sample_count, 8> curves;
    for (int j = 0; j < 8; ++j) combine(basis, net.xyz[c].col(j), curves.col(j).data());
    for (int j = 0; j < cap_sample_count; ++j)
      combine(curves, basis.row(j), samples.xyz[c].col(j).data());
  }
  return samples;
}

Frame frame_of(const NetGrid& net, double u, double v) {
  const NetBasis along_u(u);
  const NetBasis along_v(v);
  Frame frame;
  for (int c = 0; c < 3; ++c) {
    const Eigen::Matrix<double, 5, 2> curves =
        net.xyz[c].block<5, 5>(along_u.first, along_v.first).lazyProduct(along_v.weights);
    frame.position[c] = along_u.weights.col(0).dot(curves.col(0));
    frame.du[c] = along_u.weights.col(1).dot(curves.col(0));
    frame.dv[c] = along_u.weights.col(0).dot(curves.col(1));
  }
  return frame;
}

g1::Net moved_to(const Point& origin, const NetGrid& net) {
  g1::Net result;
  for (int index = 0; index < 64; ++index) result[index] = origin + net(index % 8, index / 8);
  return result;
}

}  // namespace fairshell
