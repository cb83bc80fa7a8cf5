// The differential geometry of a quad's four patches at their points of quadrature. Everything here
// is inline, for the sake of FAIRSHELL_VECTORISED.
#pragma once

#include <cmath>
#include <optional>

#include "fairshell/methods/g1/quad_map.hpp"
#include "fairshell/numerics/gauss_legendre.hpp"

namespace fairshell::g1 {

/// A vector in each lane.
struct LaneVector {
  Lanes x;
  Lanes y;
  Lanes z;

  static LaneVector all(const Vector& v) { return {lanes(v.x()), lanes(v.y()), lanes(v.z())}; }
  void operator+=(const LaneVector& b) { *this = *this + b; }
  friend LaneVector operator+(const LaneVector& a, const LaneVector& b) {
    return {a.x + b.x, a.y + b.y, a.z + b.z};
  }
  friend LaneVector operator-(const LaneVector& a, const LaneVector& b) {
    return {a.x - b.x, a.y - b.y, a.z - b.z};
  }
  template <class Scalar>
  friend LaneVector operator*(const Scalar& a, const LaneVector& b) {
    return {a * b.x, a * b.y, a * b.z};
  }
};

inline Lanes dot(const LaneVector& a, const LaneVector& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

inline LaneVector cross(const LaneVector& a, const LaneVector& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

inline Lanes length(const LaneVector& a) {
  const Lanes x = dot(a, a);
  return lanes(std::sqrt(x[0]), std::sqrt(x[1]), std::sqrt(x[2]), std::sqrt(x[3]));
}

/// A symmetric tensor on the tangent plane, by its components 11, 12 and 22 in an orthonormal
/// frame.
using LaneTensor = std::array<Lanes, 3>;

/// The tip of a cone on whose side a quad lies.
struct Apex {
  /// As an offset from the quad's first vertex.
  Point position;
  /// How far the faces at the tip reach from it.
  double reach;
};

/// The frame at a quad's centre. Those at its other points follow by the least rotation, so tensors
/// can be averaged by their components. On a cone's side the first axis points away from the tip.
struct QuadFrame {
  Vector normal;
  /// The direction in which the quad is longest, and by how many times.
  Vector along;
  double aspect;
  std::optional<Apex> apex;
};

/// Weights of f_u, f_v, f_uu, f_uv and f_vv.
struct DerivativeWeights {
  Lanes u;
  Lanes v;
  Lanes uu;
  Lanes uv;
  Lanes vv;
};

struct SurfaceSample {
  /// Which point of gauss_rule_4 along u and along v.
  int i;
  int j;
  /// With the weight of the quadrature.
  Lanes area;
  LaneVector normal;
  /// The second fundamental form.
  LaneTensor curvature;
  /// The components of the covariant Hessian of any function f, f_ij - Gamma^k_ij f_k, in the
  /// frame.
  std::array<DerivativeWeights, 3> hessian;
  /// On a cone's side, the distance from the tip over its reach. Elsewhere 1.
  Lanes radius;

  /// The bilinear blend of values at the quad's corners, which are given in their lanes.
  Lanes blend(const Lanes& at_corners) const {
    const double u = gauss_rule_4[i].place / 2;
    const double v = gauss_rule_4[j].place / 2;
    const Lanes in_u = (1 - u) * at_corners + u * across(axis_u, at_corners);
    return (1 - v) * in_u + v * across(axis_v, in_u);
  }
};

/// For each point of gauss_rule_4 and each order of derivative, the quartic Bernstein polynomials.
using QuarticTable = std::array<std::array<std::array<double, 5>, 3>, 4>;
const QuarticTable& quartic_table();

/// One coordinate of all 25 poles of each patch, at index 5 j + i.
using FullPatches = std::array<Lanes, 25>;

inline FullPatches with_middle_poles(const Quarters& poles) {
  FullPatches full;
  for (int j = 0; j < 4; ++j) {
    for (int i = 0; i < 4; ++i) full[5 * j + i] = poles[4 * j + i];
    full[5 * j + 4] = 0.5 * (full[5 * j + 3] + across(axis_u, full[5 * j + 3]));
  }
  for (int i = 0; i < 5; ++i) full[20 + i] = 0.5 * (full[15 + i] + across(axis_v, full[15 + i]));
  return full;
}

/// The transpose of with_middle_poles().
inline Quarters pull_back_middle_poles(const FullPatches& on_patches) {
  FullPatches full = on_patches;
  for (int i = 0; i < 5; ++i) full[15 + i] += 0.5 * (full[20 + i] + across(axis_v, full[20 + i]));
  Quarters poles;
  for (int j = 0; j < 4; ++j) {
    full[5 * j + 3] += 0.5 * (full[5 * j + 4] + across(axis_u, full[5 * j + 4]));
    for (int i = 0; i < 4; ++i) poles[4 * j + i] = full[5 * j + i];
  }
  return poles;
}

struct SecondOrderJet {
  LaneVector position;
  LaneVector u;
  LaneVector v;
  LaneVector uu;
  LaneVector uv;
  LaneVector vv;
};

/// Fills in all but the sample's place.
inline void measure_sample(const SecondOrderJet& jet, const QuadFrame& frame,
                           SurfaceSample& sample) {
  // Every other patch is mirrored.
  const Lanes side = lanes(1, -1, 1, -1);
  const LaneVector area = side * cross(jet.u, jet.v);
  const Lanes element = length(area);
  const Lanes per_element = 1 / element;
  const LaneVector normal = per_element * area;
  sample.normal = normal;
  sample.area = gauss_rule_4[sample.i].weight * gauss_rule_4[sample.j].weight * element;

  LaneVector first = LaneVector::all(frame.along);
  sample.radius = lanes(1);
  if (frame.apex) {
    const LaneVector ray = jet.position - LaneVector::all(frame.apex->position);
    sample.radius = 1 / frame.apex->reach * length(ray);
    first = ray - dot(ray, normal) * normal;
    first = 1 / length(first) * first;
  } else {
    const LaneVector bisector = normal + LaneVector::all(frame.normal);
    first = first - (2 / dot(bisector, bisector) * dot(first, bisector)) * bisector;
  }
  const std::array axes{first, cross(normal, first)};

  const LaneVector u_gradient = (side * per_element) * cross(jet.v, normal);
  const LaneVector v_gradient = (side * per_element) * cross(normal, jet.u);
  const std::array u{dot(u_gradient, axes[0]), dot(u_gradient, axes[1])};
  const std::array v{dot(v_gradient, axes[0]), dot(v_gradient, axes[1])};
  for (int component = 0; component < 3; ++component) {
    const int a = component / 2;
    const int b = component - a;
    DerivativeWeights& weights = sample.hessian[component];
    weights.uu = u[a] * u[b];
    weights.uv = u[a] * v[b] + v[a] * u[b];
    weights.vv = v[a] * v[b];
    const LaneVector bend = weights.uu * jet.uu + weights.uv * jet.uv + weights.vv * jet.vv;
    weights.u = -1 * dot(bend, u_gradient);
    weights.v = -1 * dot(bend, v_gradient);
    sample.curvature[component] = dot(bend, normal);
  }
}

/// Calls visit(sample) at 4 x 4 points of each patch. They determine f_uv, and so leave no change
/// of the poles without cost.
template <class Visit>
void for_each_sample(const QuadPoles& poles, const QuadFrame& frame, const Visit& visit) {
  const QuarticTable& table = quartic_table();
  const std::array full{with_middle_poles(poles[0]), with_middle_poles(poles[1]),
                        with_middle_poles(poles[2])};
  SurfaceSample sample;
  for (sample.j = 0; sample.j < 4; ++sample.j) {
    // The curve along u at this v, and its first two derivatives in v.
    std::array<std::array<LaneVector, 5>, 3> curves{};
    for (int order = 0; order < 3; ++order) {
      for (int k = 0; k < 25; ++k) {
        curves[order][k % 5] +=
            table[sample.j][order][k / 5] * LaneVector{full[0][k], full[1][k], full[2][k]};
      }
    }
    for (sample.i = 0; sample.i < 4; ++sample.i) {
      const auto derivative = [&](int order_u, int order_v) {
        LaneVector sum{};
#pragma GCC unroll 5
        for (int k = 0; k < 5; ++k) sum += table[sample.i][order_u][k] * curves[order_v][k];
        return sum;
      };
      measure_sample({derivative(0, 0), derivative(1, 0), derivative(0, 1), derivative(2, 0),
                      derivative(1, 1), derivative(0, 2)},
                     frame, sample);
      visit(sample);
    }
  }
}

QuadFrame frame_of(const QuadPoles& poles, const std::optional<Apex>& apex);

/// The unit normal at a corner of the quad.
Vector corner_normal(const QuadPoles& poles, int corner);

/// Integrals over a quad, against the bilinear hat of the corner in each lane.
struct CurvatureMoments {
  Lanes area;
  /// Times the sample's radius, which makes it constant along a cone's side.
  LaneTensor curvature;
};

CurvatureMoments curvature_moments(const QuadPoles& poles, const QuadFrame& frame);

/// Whether the parameters are regular enough, and the normals near enough to the frame's, for the
/// quad's own metric to be worth measuring in.
bool has_sound_metric(const QuadPoles& poles, const QuadFrame& frame);

}  // namespace fairshell::g1
