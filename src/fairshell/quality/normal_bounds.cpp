#include "fairshell/quality/normal_bounds.hpp"

#include <algorithm>
#include <limits>

namespace fairshell {
namespace {

/// Bounds on a derivative, written as forward * (along + sideways * across + rise * normal).
struct Lean {
  double sideways = 0;
  double rise = 0;
  double least_forward = std::numeric_limits<double>::infinity();

  void include(double forward, double across, double up) {
    least_forward = std::min(least_forward, forward);
    const double inverse = 1 / forward;
    sideways = std::max(sideways, std::abs(across) * inverse);
    rise = std::max(rise, std::abs(up) * inverse);
  }
};

constexpr std::array<double, 4> choose_3{1, 3, 3, 1};
constexpr std::array<double, 5> choose_4{1, 4, 6, 4, 1};
constexpr std::array<double, 8> choose_7{1, 7, 21, 35, 35, 21, 7, 1};

}  // namespace

Cone enclosing(const Cone& a, const Cone& b) {
  const double apart = angle_between(a.axis, b.axis);
  if (apart + b.angle <= a.angle) return a;
  if (apart + a.angle <= b.angle) return b;
  const double angle = (apart + a.angle + b.angle) / 2;
  if (angle >= pi || apart > 3) return {};
  if (apart < 1e-9) return {a.axis, angle + apart};
  const double turn = angle - a.angle;
  return {(std::sin(apart - turn) * a.axis + std::sin(turn) * b.axis).normalized(), angle};
}

// Over the plane of its mean derivatives a and b, the patch is a graph with some gradient g. Its
// derivatives lie along a + q b + r n and s a + b + t n, so g.a + q g.b = r and s g.a + g.b = t.
// Bounds on q, r, s and t at the control vectors hold everywhere, and so bound g.
Cone hodograph_cone(const BezierPatch& patch) {
  const int m = patch.degree_u();
  const int n = patch.degree_v();
  const Vector rising = patch.pole(m, n) - patch.pole(0, 0);
  const Vector falling = patch.pole(m, 0) - patch.pole(0, n);
  const double length_a = (rising + falling).norm();
  const double length_b = (rising - falling).norm();
  const Vector a = (rising + falling) / length_a;
  const Vector b = (rising - falling) / length_b;
  const double sine = a.cross(b).norm();
  if (!(sine > 1e-3)) return {};
  const Vector normal = a.cross(b) / sine;
  const Vector dual_a = b.cross(normal) / sine;
  const Vector dual_b = normal.cross(a) / sine;

  Lean du;
  Lean dv;
  for (int j = 0; j <= n; ++j) {
    for (int i = 0; i <= m; ++i) {
      if (i < m) {
        const Vector step = patch.pole(i + 1, j) - patch.pole(i, j);
        du.include(step.dot(dual_a), step.dot(dual_b), step.dot(normal));
      }
      if (j < n) {
        const Vector step = patch.pole(i, j + 1) - patch.pole(i, j);
        dv.include(step.dot(dual_b), step.dot(dual_a), step.dot(normal));
      }
    }
  }
  const double determinant = 1 - du.sideways * dv.sideways;
  if (!(du.least_forward > 1e-3 * length_a && dv.least_forward > 1e-3 * length_b &&
        determinant > 1e-2)) {
    return {};
  }
  const double x = (du.rise + du.sideways * dv.rise) / determinant;
  const double y = (dv.rise + dv.sideways * du.rise) / determinant;
  return {normal, std::atan(std::sqrt(x * x + y * y + 2 * x * y * std::abs(a.dot(b))) / sine)};
}

NormalNet::NormalNet(const BezierPatch& patch) {
  const BezierPatch quartic = patch.elevated(4, 4);
  const double size = bounding_box(quartic).sizes().maxCoeff();
  const double scale = size > 0 ? 1 / size : 0;
  // With the binomial coefficients multiplied in, a product of polynomials is a convolution.
  std::array<std::array<Vector, 5>, 4> du;
  std::array<std::array<Vector, 5>, 4> dv;
  for (int k = 0; k < 4; ++k) {
    for (int l = 0; l < 5; ++l) {
      const double weight = scale * choose_3[k] * choose_4[l];
      du[k][l] = weight * (quartic.pole(k + 1, l) - quartic.pole(k, l));
      dv[k][l] = weight * (quartic.pole(l, k + 1) - quartic.pole(l, k));
    }
  }
  double longest = 0;
  for (int j = 0; j < order; ++j) {
    for (int i = 0; i < order; ++i) {
      Vector sum = Vector::Zero();
      for (int k = std::max(0, i - 4); k <= std::min(3, i); ++k) {
        for (int l = std::max(0, j - 4); l <= std::min(3, j); ++l) {
          sum += du[k][j - l].cross(dv[l][i - k]);
        }
      }
      at(i, j) = sum / (choose_7[i] * choose_7[j]);
      longest = std::max(longest, at(i, j).squaredNorm());
    }
  }
  const double unit = longest > 0 ? 1 / std::sqrt(longest) : 0;
  for (Vector& vector : vectors_) vector *= unit;
}

Cone NormalNet::cone(double least) const {
  const Vector axis = (corner(0, 0).normalized() + corner(1, 0).normalized() +
                       corner(0, 1).normalized() + corner(1, 1).normalized())
                          .normalized();
  double slope_squared = 0;
  for (const Vector& vector : vectors_) {
    const double height = vector.dot(axis);
    if (!(height > least)) return {};
    slope_squared =
        std::max(slope_squared, (vector - height * axis).squaredNorm() / (height * height));
  }
  return {axis, std::atan(std::sqrt(slope_squared))};
}

Direction NormalNet::most_changing() const {
  double along_u = 0;
  double along_v = 0;
  for (int line = 0; line < order; ++line) {
    for (int k = 0; k < degree; ++k) {
      along_u += (at(k + 1, line) - at(k, line)).squaredNorm();
      along_v += (at(line, k + 1) - at(line, k)).squaredNorm();
    }
  }
  return along_u >= along_v ? Direction::u : Direction::v;
}

Direction NormalNet::most_turning() const {
  NormalNet directions = *this;
  for (Vector& vector : directions.vectors_) vector.normalize();
  return directions.most_changing();
}

NormalNet NormalNet::split(Direction direction) {
  NormalNet second = *this;
  const int step = direction == Direction::u ? 1 : order;
  for (int line = 0; line < order; ++line) {
    const int start = line * (order / step);
    Vector* const after = &second.vectors_[start];
    for (int level = 1; level <= degree; ++level) {
      for (int k = 0; k + level <= degree; ++k) {
        after[k * step] = (after[k * step] + after[(k + 1) * step]) / 2;
      }
      vectors_[start + level * step] = after[0];
    }
  }
  return second;
}

}  // namespace fairshell
