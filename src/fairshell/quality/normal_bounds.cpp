// A Bézier polynomial lies in the convex hull of its control vectors, so a cone that holds those
// holds all its values. hodograph_cone() applies this to du and dv apart, which is cheap but stays
// loose. NormalNet multiplies out du x dv, which for a patch of degrees (m, n) has the degrees
// (2m - 1, 2n - 1). Its control vectors close in on it quadratically as it is halved.
#include "fairshell/quality/normal_bounds.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <optional>

#include "fairshell/numerics/binomial.hpp"

namespace fairshell {
namespace {

/// Between axes nearer than this, or further apart than that, the plane of the two is ill defined.
constexpr double same_axis_angle = 1e-9;
constexpr double opposite_axis_angle = 3;

/// hodograph_cone() gives up below these, so that a cone also proves du x dv to be far from zero:
/// the sine between the mean derivatives, a control vector's advance as a share of the mean, and
/// the determinant of the system for the gradient.
constexpr double least_mean_sine = 1e-3;
constexpr double least_advance = 1e-3;
constexpr double least_determinant = 1e-2;

/// Bounds on a derivative, written as forward * (along + sideways * across + rise * normal).
struct DerivativeBounds {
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

/// Lower degrees are raised to this, which tightens the bounds and so saves halvings.
constexpr int least_net_degree = 4;
constexpr int most_normal_order = 2 * max_degree;

/// choose[n][k] is binomial(n, k).
constexpr auto choose = [] {
  std::array<std::array<double, most_normal_order>, most_normal_order> table{};
  for (int n = 0; n < most_normal_order; ++n) {
    for (int k = 0; k <= n; ++k) table[n][k] = binomial(n, k);
  }
  return table;
}();

/// In which direction a grid of vectors, with u running fastest, changes most.
Direction direction_of_change(const Vector* vectors, int degree_u, int degree_v) {
  double along_u = 0;
  double along_v = 0;
  for (int j = 0; j <= degree_v; ++j) {
    for (int i = 0, k = j * (degree_u + 1); i < degree_u; ++i, ++k) {
      along_u += (vectors[k + 1] - vectors[k]).squaredNorm();
    }
  }
  for (int i = 0; i <= degree_u; ++i) {
    for (int j = 0, k = i; j < degree_v; ++j, k += degree_u + 1) {
      along_v += (vectors[k + degree_u + 1] - vectors[k]).squaredNorm();
    }
  }
  return along_u >= along_v ? Direction::u : Direction::v;
}

}  // namespace

Cone enclosing(const Cone& a, const Cone& b) {
  const double apart = angle_between(a.axis, b.axis);
  if (apart + b.angle <= a.angle) return a;
  if (apart + a.angle <= b.angle) return b;
  const double angle = (apart + a.angle + b.angle) / 2;
  if (angle >= pi || apart > opposite_axis_angle) return {};
  if (apart < same_axis_angle) return {a.axis, angle + apart};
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
  if (!(sine > least_mean_sine)) return {};
  const Vector normal = a.cross(b) / sine;
  const Vector dual_a = b.cross(normal) / sine;
  const Vector dual_b = normal.cross(a) / sine;

  DerivativeBounds du;
  DerivativeBounds dv;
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
  if (!(du.least_forward > least_advance * length_a &&
        dv.least_forward > least_advance * length_b && determinant > least_determinant)) {
    return {};
  }
  const double x = (du.rise + du.sideways * dv.rise) / determinant;
  const double y = (dv.rise + dv.sideways * du.rise) / determinant;
  return {normal, std::atan(std::sqrt(x * x + y * y + 2 * x * y * std::abs(a.dot(b))) / sine)};
}

NormalNet::NormalNet(const BezierPatch& patch) {
  const int m = std::max(patch.degree_u(), least_net_degree);
  const int n = std::max(patch.degree_v(), least_net_degree);
  std::optional<BezierPatch> elevated;
  if (m != patch.degree_u() || n != patch.degree_v()) elevated = patch.elevated(m, n);
  const BezierPatch& net = elevated ? *elevated : patch;
  degree_u_ = 2 * m - 1;
  degree_v_ = 2 * n - 1;
  vectors_.resize(std::size_t{4} * m * n);

  const double size = bounding_box(net).sizes().maxCoeff();
  const double scale = size > 0 ? 1 / size : 0;
  // With the binomial coefficients multiplied in, a product of polynomials is a convolution. The
  // first index of each runs along the derivative's own direction.
  std::array<std::array<Vector, max_degree + 1>, max_degree> du;
  std::array<std::array<Vector, max_degree + 1>, max_degree> dv;
  for (int j = 0; j <= n; ++j) {
    for (int i = 0; i < m; ++i) {
      du[i][j] = scale * choose[m - 1][i] * choose[n][j] * (net.pole(i + 1, j) - net.pole(i, j));
    }
  }
  for (int j = 0; j < n; ++j) {
    for (int i = 0; i <= m; ++i) {
      dv[j][i] = scale * choose[n - 1][j] * choose[m][i] * (net.pole(i, j + 1) - net.pole(i, j));
    }
  }
  double longest = 0;
  for (int j = 0; j <= degree_v_; ++j) {
    for (int i = 0; i <= degree_u_; ++i) {
      Vector sum = Vector::Zero();
      for (int k = std::max(0, i - m); k <= std::min(m - 1, i); ++k) {
        for (int l = std::max(0, j - n); l <= std::min(n - 1, j); ++l) {
          sum += du[k][j - l].cross(dv[l][i - k]);
        }
      }
      at(i, j) = sum / (choose[degree_u_][i] * choose[degree_v_][j]);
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
  return direction_of_change(vectors_.data(), degree_u_, degree_v_);
}

Direction NormalNet::most_turning() const {
  std::array<Vector, std::size_t{most_normal_order} * most_normal_order> directions;
  for (std::size_t k = 0; k < vectors_.size(); ++k) directions[k] = vectors_[k].normalized();
  return direction_of_change(directions.data(), degree_u_, degree_v_);
}

// De Casteljau's algorithm on each line, which leaves the second half in place.
NormalNet NormalNet::split(Direction direction) {
  NormalNet second = *this;
  const bool in_u = direction == Direction::u;
  const int degree = in_u ? degree_u_ : degree_v_;
  const int lines = (in_u ? degree_v_ : degree_u_) + 1;
  const std::ptrdiff_t step = in_u ? 1 : degree_u_ + 1;
  const std::ptrdiff_t line_step = in_u ? degree_u_ + 1 : 1;
  for (int line = 0; line < lines; ++line) {
    Vector* const before = &vectors_[line * line_step];
    Vector* const after = &second.vectors_[line * line_step];
    for (int level = 1; level <= degree; ++level) {
      for (int k = 0; k + level <= degree; ++k) {
        after[k * step] = (after[k * step] + after[(k + 1) * step]) / 2;
      }
      before[level * step] = after[0];
    }
  }
  return second;
}

}  // namespace fairshell
