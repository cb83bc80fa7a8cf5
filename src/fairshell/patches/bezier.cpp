#include "fairshell/patches/bezier.hpp"

#include <type_traits>

#include <Eigen/Geometry>

#include "fairshell/numerics/degree_elevation.hpp"

namespace fairshell {
namespace {

/// A row or column of poles, changed in place.
struct PoleLine {
  Point* first;
  int stride;
  int degree;
  Point& operator[](int i) const { return first[i * stride]; }
};

void keep_before(const PoleLine& line, double t) {
  for (int step = 1; step <= line.degree; ++step) {
    for (int i = line.degree; i >= step; --i) line[i] = (1 - t) * line[i - 1] + t * line[i];
  }
}

void keep_after(const PoleLine& line, double t) {
  for (int last = line.degree - 1; last >= 0; --last) {
    for (int i = 0; i <= last; ++i) line[i] = (1 - t) * line[i] + t * line[i + 1];
  }
}

void keep_between(const PoleLine& line, double from, double to) {
  if (to != 1) keep_before(line, to);
  if (from != 0) keep_after(line, from / to);
}

PoleLine row_of(BezierPatch& patch, int j) {
  return {&patch.pole(0, j), 1, patch.degree_u()};
}

PoleLine column_of(BezierPatch& patch, int i) {
  return {&patch.pole(i, 0), patch.degree_u() + 1, patch.degree_v()};
}

/// The Bernstein polynomials and their first derivatives, which share all but the last step.
struct ValuesAndSlopes {
  /// `Degree` is int, or an integral constant that lets the loops unroll.
  template <class Degree>
  ValuesAndSlopes(Degree given_degree, double t) {
    const int degree = given_degree;
    values[0] = 1;
#pragma GCC unroll 4
    for (int n = 1; n <= degree; ++n) {
#pragma GCC unroll 5
      for (int i = n; i >= 0; --i) {
        const double before = i > 0 ? values[i - 1] : 0;
        if (n == degree) slopes[i] = n * before - n * values[i];
        values[i] = (1 - t) * values[i] + t * before;
      }
    }
  }

  BernsteinWeights values{};
  BernsteinWeights slopes{};
};

template <class Degree>
Frame frame_in_degrees(const Point* poles, Degree degree_u, Degree degree_v, double u, double v) {
  const ValuesAndSlopes along_u(degree_u, u);
  const ValuesAndSlopes along_v(degree_v, v);
  const Point origin = poles[0];
  const int last = degree_u;
  Vector position = Vector::Zero();
  Vector du = Vector::Zero();
  Vector dv = Vector::Zero();
  for (int j = 0; j <= degree_v; ++j) {
    Vector value = Vector::Zero();
    Vector slope = Vector::Zero();
#pragma GCC unroll 5
    for (int i = 0; i <= last; ++i) {
      const Vector offset = *poles++ - origin;
      value += along_u.values[i] * offset;
      slope += along_u.slopes[i] * offset;
    }
    position += along_v.values[j] * value;
    du += along_v.values[j] * slope;
    dv += along_v.slopes[j] * value;
  }
  return {position + origin, du, dv};
}

}  // namespace

BernsteinWeights bernstein(int degree, double t, int derivative) {
  FAIRSHELL_ASSERT(0 <= degree && degree <= max_degree);
  BernsteinWeights weights{};
  if (derivative > degree) return weights;
  weights[0] = 1;
  for (int n = 1; n <= degree; ++n) {
    const bool differentiate = n > degree - derivative;
    const double keep = differentiate ? -n : 1 - t;
    const double pass = differentiate ? n : t;
    for (int i = n; i > 0; --i) weights[i] = keep * weights[i] + pass * weights[i - 1];
    weights[0] *= keep;
  }
  return weights;
}

Vector Frame::area_vector() const {
  return du.cross(dv);
}

// Sums run over offsets from one pole, so derivatives keep their digits far from the origin.
Vector BezierPatch::derivative(double u, double v, int order_u, int order_v) const {
  const BernsteinWeights along_u = bernstein(degree_u_, u, order_u);
  const BernsteinWeights along_v = bernstein(degree_v_, v, order_v);
  Vector sum = Vector::Zero();
  for (int j = 0; j <= degree_v_; ++j) {
    for (int i = 0; i <= degree_u_; ++i) sum += along_u[i] * along_v[j] * (pole(i, j) - poles_[0]);
  }
  return order_u + order_v == 0 ? Vector(poles_[0] + sum) : sum;
}

Frame BezierPatch::frame(double u, double v) const {
  // Nearly all patches are bicubic or biquartic.
  constexpr std::integral_constant<int, 3> cubic;
  constexpr std::integral_constant<int, 4> quartic;
  if (degree_u_ == 3 && degree_v_ == 3) return frame_in_degrees(begin(), cubic, cubic, u, v);
  if (degree_u_ == 4 && degree_v_ == 4) return frame_in_degrees(begin(), quartic, quartic, u, v);
  return frame_in_degrees(begin(), degree_u_, degree_v_, u, v);
}

BezierPatch BezierPatch::restricted(const Rect& part) const {
  BezierPatch result = *this;
  for (int j = 0; j <= degree_v_; ++j) keep_between(row_of(result, j), part.u0, part.u1);
  for (int i = 0; i <= degree_u_; ++i) keep_between(column_of(result, i), part.v0, part.v1);
  return result;
}

BezierPatch BezierPatch::elevated(int degree_u, int degree_v) const {
  BezierPatch result(degree_u, degree_v);
  for (int j = 0; j <= degree_v_; ++j) {
    for (int i = 0; i <= degree_u_; ++i) result.pole(i, j) = pole(i, j);
    elevate_degree(row_of(result, j), degree_u_, degree_u);
  }
  for (int i = 0; i <= degree_u; ++i) elevate_degree(column_of(result, i), degree_v_, degree_v);
  return result;
}

BezierPatch BezierPatch::turned(int quarter_turns) const {
  FAIRSHELL_ASSERT(quarter_turns >= 0);
  const int turns = quarter_turns % 4;
  BezierPatch result =
      turns % 2 == 0 ? BezierPatch(degree_u_, degree_v_) : BezierPatch(degree_v_, degree_u_);
  const int row = result.degree_u_ + 1;
  const std::array<int, 4> corners{0, row - 1, pole_count() - 1, pole_count() - row};
  const std::array<int, 4> steps{1, row, -1, -row};
  for (int j = 0; j <= degree_v_; ++j) {
    const int first = corners[turns] + j * steps[(turns + 1) % 4];
    for (int i = 0; i <= degree_u_; ++i) result.poles_[first + i * steps[turns]] = pole(i, j);
  }
  return result;
}

}  // namespace fairshell
