#include "fairshell/methods/g1/quad_geometry.hpp"

#include <algorithm>
#include <complex>

#include "fairshell/patches/bezier.hpp"
#include "fairshell/support/simd.hpp"

namespace fairshell::g1 {
namespace {

/// Of the mean area element. The Hessian grows as the inverse square of a smaller one, and such a
/// place is nearly a fold.
constexpr double least_area_element = 0.02;

/// Along u and along v: the sum of the quad's two chords between the poles with this index.
std::array<Vector, 2> chords(const QuadPoles& poles, int index) {
  const auto at = [&](int corner) { return lane_vector(poles, index, corner); };
  return {at(1) - at(0) + at(2) - at(3), at(3) - at(0) + at(2) - at(1)};
}

}  // namespace

const QuarticTable& quartic_table() {
  static const QuarticTable table = [] {
    QuarticTable values;
    for (int point = 0; point < 4; ++point) {
      for (int order = 0; order < 3; ++order) {
        const BernsteinWeights weights = bernstein(4, gauss_rule_4[point].place, order);
        std::copy_n(weights.begin(), 5, values[point][order].begin());
      }
    }
    return values;
  }();
  return table;
}

QuadFrame frame_of(const QuadPoles& poles, const std::optional<Apex>& apex) {
  const auto [du, dv] = chords(poles, inner_poles.back());
  const Vector normal = du.cross(dv).normalized();
  const Vector x = du.normalized();
  const Vector y = normal.cross(x);

  // The principal axes of the parallelogram, from the sum of its sides' squares as complex numbers.
  std::complex<double> stretch = 0;
  double size = 0;
  for (const Vector& side : chords(poles, 0)) {
    const std::complex<double> in_plane(side.dot(x), side.dot(y));
    stretch += in_plane * in_plane;
    size += std::norm(in_plane);
  }
  const double angle = std::arg(stretch) / 2;
  return {normal, std::cos(angle) * x + std::sin(angle) * y,
          std::sqrt((size + std::abs(stretch)) / (size - std::abs(stretch))), apex};
}

Vector corner_normal(const QuadPoles& poles, int corner) {
  const auto tangent = [&](int axis) -> Vector {
    return lane_vector(poles, pole_index(both_axes[axis], 1, 0), corner) -
           lane_vector(poles, 0, corner);
  };
  return tangent(outgoing_axis(corner)).cross(tangent(1 - outgoing_axis(corner))).normalized();
}

// Blending is symmetric, so it also spreads a sample over the corners.
FAIRSHELL_VECTORISED CurvatureMoments curvature_moments(const QuadPoles& poles,
                                                        const QuadFrame& frame) {
  CurvatureMoments moments{};
  for_each_sample(poles, frame, [&](const SurfaceSample& sample) {
    moments.area += sample.blend(sample.area);
    for (int k = 0; k < 3; ++k) {
      moments.curvature[k] += sample.blend(sample.area * sample.radius * sample.curvature[k]);
    }
  });
  return moments;
}

FAIRSHELL_VECTORISED bool has_sound_metric(const QuadPoles& poles, const QuadFrame& frame) {
  double least = HUGE_VAL;
  double mean = 0;
  for_each_sample(poles, frame, [&](const SurfaceSample& sample) {
    const Lanes facing = dot(sample.normal, LaneVector::all(frame.normal));
    // Towards a tip the area element shrinks as the distance.
    const Lanes area = 1 / sample.radius * sample.area;
    const double weight = gauss_rule_4[sample.i].weight * gauss_rule_4[sample.j].weight;
    for (int lane = 0; lane < 4; ++lane) {
      least = std::min(least, facing[lane] > 0 ? area[lane] / weight : 0);
    }
    mean += area.sum() / 4;
  });
  return std::isfinite(frame.aspect) && least > least_area_element * mean;
}

}  // namespace fairshell::g1
