// Tensor-product Bézier patches of degree at most seven, over the unit square.
#pragma once

#include <array>
#include <vector>

#include "fairshell/support/assert.hpp"
#include "fairshell/types.hpp"

namespace fairshell {

inline constexpr int max_degree = 7;

/// One value for each Bernstein polynomial. Those past the degree are zero.
using BernsteinWeights = std::array<double, max_degree + 1>;

/// The Bernstein polynomials of a degree at `t`, or their derivatives of some order.
BernsteinWeights bernstein(int degree, double t, int derivative = 0);

/// A rectangle of parameters.
struct Rect {
  double u0 = 0;
  double u1 = 1;
  double v0 = 0;
  double v1 = 1;

  double width() const { return u1 - u0; }
  double height() const { return v1 - v0; }
  bool contains(double u, double v) const { return u0 <= u && u <= u1 && v0 <= v && v <= v1; }
};

/// A point of a surface with its first derivatives.
struct Frame {
  Point position;
  Vector du;
  Vector dv;

  /// Normal, and as long as the area element.
  Vector area_vector() const;
  /// Of unit length, or zero where the derivatives are parallel.
  Vector normal() const { return area_vector().normalized(); }
};

class BezierPatch {
 public:
  /// The poles are left unset.
  BezierPatch(int degree_u, int degree_v)
      : degree_u_(degree_u), degree_v_(degree_v), poles_(pole_count()) {
    FAIRSHELL_ASSERT(0 <= degree_u && degree_u <= max_degree);
    FAIRSHELL_ASSERT(0 <= degree_v && degree_v <= max_degree);
  }

  int degree_u() const { return degree_u_; }
  int degree_v() const { return degree_v_; }
  int pole_count() const { return (degree_u_ + 1) * (degree_v_ + 1); }

  /// `i` counts along u and `j` along v.
  Point& pole(int i, int j) { return poles_[j * (degree_u_ + 1) + i]; }
  const Point& pole(int i, int j) const { return poles_[j * (degree_u_ + 1) + i]; }

  /// All poles, with `i` running fastest.
  Point* begin() { return poles_.data(); }
  Point* end() { return begin() + pole_count(); }
  const Point* begin() const { return poles_.data(); }
  const Point* end() const { return begin() + pole_count(); }

  Point position(double u, double v) const { return derivative(u, v, 0, 0); }
  Vector derivative(double u, double v, int order_u, int order_v) const;
  Frame frame(double u, double v) const;

  /// The same polynomial, with `part` as its unit square.
  BezierPatch restricted(const Rect& part) const;
  /// The same polynomial, written in degrees that are no lower.
  BezierPatch elevated(int degree_u, int degree_v) const;
  /// The same surface after turning its parameters counter-clockwise about the square's centre, so
  /// that one quarter turn takes what lay at (0, 0) to (1, 0).
  BezierPatch turned(int quarter_turns) const;

 private:
  int degree_u_;
  int degree_v_;
  std::vector<Point> poles_;
};

}  // namespace fairshell
