#include "fairshell/patches/curvature.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>

#include <Eigen/Geometry>

namespace fairshell {
namespace {

/// The value and the first two derivatives of a curve, by de Casteljau's steps. Uses up the poles.
/// `Degree` is int, or an integral constant that lets the loops unroll.
template <class Degree>
std::array<Vector, 3> curve_jet(Vector* poles, Degree degree, double t) {
  std::array<Vector, 3> jet{Vector::Zero(), Vector::Zero(), Vector::Zero()};
#pragma GCC unroll 4
  for (int last = degree; last > 0; --last) {
    if (last == 2) jet[2] = degree * (degree - 1) * (poles[2] - 2 * poles[1] + poles[0]);
    if (last == 1) jet[1] = degree * (poles[1] - poles[0]);
#pragma GCC unroll 4
    for (int i = 0; i < last; ++i) poles[i] += t * (poles[i + 1] - poles[i]);
  }
  jet[0] = poles[0];
  return jet;
}

// In offsets from one pole, so derivatives keep their digits far from the origin.
template <class Degree>
Jet jet_in_degrees(const BezierPatch& patch, Degree degree_u, Degree degree_v, double u, double v) {
  using Poles = std::array<Vector, max_degree + 1>;
  std::array<Poles, 3> columns;
  for (int j = 0; j <= degree_v; ++j) {
    Poles row;
    const int last = degree_u;
#pragma GCC unroll 5
    for (int i = 0; i <= last; ++i) row[i] = patch.pole(i, j) - patch.pole(0, 0);
    const std::array<Vector, 3> along_u = curve_jet(row.data(), degree_u, u);
    for (int order = 0; order < 3; ++order) columns[order][j] = along_u[order];
  }
  const auto along_v = [&](int order_u) { return curve_jet(columns[order_u].data(), degree_v, v); };
  const std::array<Vector, 3> value = along_v(0);
  const std::array<Vector, 3> du = along_v(1);
  return {du[0], value[1], along_v(2)[0], du[1], value[2]};
}

/// The larger size of the two eigenvalues of a symmetric matrix whose third is zero.
double largest_eigenvalue(const Eigen::Matrix3d& matrix) {
  const double mean = matrix.trace() / 2;
  return std::abs(mean) + std::sqrt(std::max(0.0, matrix.squaredNorm() / 2 - mean * mean));
}

}  // namespace

Jet jet_of(const BezierPatch& patch, double u, double v) {
  constexpr std::integral_constant<int, 3> cubic;
  constexpr std::integral_constant<int, 4> quartic;
  if (patch.degree_u() == 3 && patch.degree_v() == 3)
    return jet_in_degrees(patch, cubic, cubic, u, v);
  if (patch.degree_u() == 4 && patch.degree_v() == 4)
    return jet_in_degrees(patch, quartic, quartic, u, v);
  return jet_in_degrees(patch, patch.degree_u(), patch.degree_v(), u, v);
}

// The gradients of u and v are taken one at a time, so that no power of the model's size overflows.
CurvatureTensor::CurvatureTensor(const Jet& jet) : matrix_(Eigen::Matrix3d::Zero()) {
  const double length_u = jet.du.norm();
  const double length_v = jet.dv.norm();
  const Vector cross = (jet.du / length_u).cross(jet.dv / length_v);
  const double sine = cross.norm();
  if (!(sine > 0)) return;
  const Vector normal = cross / sine;
  const Vector u = (jet.dv / length_v).cross(normal) / (sine * length_u);
  const Vector v = normal.cross(jet.du / length_u) / (sine * length_v);
  const double twist = jet.duv.dot(normal);
  matrix_ = -(jet.duu.dot(normal) * u + twist * v) * u.transpose() -
            (twist * u + jet.dvv.dot(normal) * v) * v.transpose();
}

double curvature_jump(const CurvatureTensor& a, const CurvatureTensor& b, double diagonal) {
  const Eigen::Matrix3d first = diagonal * a.matrix_;
  const Eigen::Matrix3d second = diagonal * b.matrix_;
  return largest_eigenvalue(first - second) /
         (std::max(largest_eigenvalue(first), largest_eigenvalue(second)) + 1);
}

}  // namespace fairshell
