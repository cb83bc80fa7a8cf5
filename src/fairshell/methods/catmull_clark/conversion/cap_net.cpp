#include "fairshell/methods/catmull_clark/conversion/cap_net.hpp"

#include "fairshell/support/simd.hpp"

namespace fairshell {
namespace {

/// The five basis functions that do not vanish at a parameter, and their slopes.
struct NetBasis {
  int first;
  std::array<double, 5> values;
  std::array<double, 5> slopes;

  explicit NetBasis(double parameter) : first(parameter < 0.5 ? 0 : 3) {
    const double t = 2 * std::min(parameter, 1 - parameter);
    const double s = 1 - t;
    // The cubic Bernstein polynomials.
    const double a = s * s * s;
    const double b = 3 * s * s * t;
    const double c = 3 * s * t * t;
    const double d = t * t * t;
    // The Bézier pole in the middle lies halfway between poles 3 and 4.
    const double middle = t * d / 2;
    values = {s * a, s * b + t * a, s * c + t * b, s * d + t * c + middle, middle};
    slopes = {-8 * a, 8 * (a - b), 8 * (b - c), 8 * (c - d) + 4 * d, 4 * d};
    if (first == 0) return;
    values = {values[4], values[3], values[2], values[1], values[0]};
    slopes = {-slopes[4], -slopes[3], -slopes[2], -slopes[1], -slopes[0]};
  }
};

/// columns * weights, in plain loops that the compiler widens for each processor. The weights lie
/// `stride` apart.
void combine(const Eigen::Matrix<double, cap_sample_count, 8>& columns, const double* weights,
             std::ptrdiff_t stride, double* result) {
  std::array<double, cap_sample_count> sum{};
#pragma GCC unroll 8
  for (int k = 0; k < 8; ++k) {
#pragma GCC unroll 12
    for (int i = 0; i < cap_sample_count; ++i) sum[i] += columns(i, k) * weights[k * stride];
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
      for (int k = 0; k < 5; ++k) rows(row, basis.first + k) = basis.values[k];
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
    for (int j = 0; j < 8; ++j) combine(basis, &net.xyz[c](0, j), 1, &curves(0, j));
    for (int j = 0; j < cap_sample_count; ++j)
      combine(curves, &basis(j, 0), cap_sample_count, &samples.xyz[c](0, j));
  }
  return samples;
}

FAIRSHELL_VECTORISED Frame frame_of(const NetGrid& net, double u, double v) {
  const NetBasis along_u(u);
  const NetBasis along_v(v);
  Frame frame;
  for (int c = 0; c < 3; ++c) {
    // Whole columns, which fill vector registers.
    std::array<double, 8> values{};
    std::array<double, 8> slopes{};
#pragma GCC unroll 5
    for (int j = 0; j < 5; ++j) {
      const double* const column = &net.xyz[c](0, along_v.first + j);
#pragma GCC unroll 8
      for (int i = 0; i < 8; ++i) values[i] += along_v.values[j] * column[i];
#pragma GCC unroll 8
      for (int i = 0; i < 8; ++i) slopes[i] += along_v.slopes[j] * column[i];
    }
    double position = 0;
    double du = 0;
    double dv = 0;
#pragma GCC unroll 5
    for (int i = 0; i < 5; ++i) {
      position += along_u.values[i] * values[along_u.first + i];
      du += along_u.slopes[i] * values[along_u.first + i];
      dv += along_u.values[i] * slopes[along_u.first + i];
    }
    frame.position[c] = position;
    frame.du[c] = du;
    frame.dv[c] = dv;
  }
  return frame;
}

g1::Net moved_to(const Point& origin, const NetGrid& net) {
  g1::Net result;
  for (int c = 0; c < 3; ++c) {
    const double offset = origin[c];
#pragma GCC unroll 8
    for (int index = 0; index < 64; ++index) result[index][c] = offset + net.xyz[c](index);
  }
  return result;
}

}  // namespace fairshell
