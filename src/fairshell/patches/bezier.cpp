#include "fairshell/patches/bezier.hpp"

#include <Eigen/Geometry>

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

/// The line has room for `degree` + 1 poles, and holds a curve of `old_degree`.
void elevate(const PoleLine& line, int old_degree) {
  for (int degree = old_degree + 1; degree <= line.degree; ++degree) {
    line[degree] = line[degree - 1];
    for (int i = degree - 1; i > 0; --i) line[i] += (line[i - 1] - line[i]) * i / degree;
  }
}

PoleLine row_of(BezierPatch& patch, int j) {
  return {&patch.pole(0, j), 1, patch.degree_u()};
}

PoleLine column_of(BezierPatch& patch, int i) {
  return {&patch.pole(i, 0), patch.degree_u() + 1, patch.degree_v()};
}

}  // namespace

BernsteinWeights bernstein(int degree, double t, int derivative) {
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
  const BernsteinWeights value_u = bernstein(degree_u_, u);
  const BernsteinWeights slope_u = bernstein(degree_u_, u, 1);
  const BernsteinWeights value_v = bernstein(degree_v_, v);
  const BernsteinWeights slope_v = bernstein(degree_v_, v, 1);
  Frame frame{Point::Zero(), Vector::Zero(), Vector::Zero()};
  for (int j = 0; j <= degree_v_; ++j) {
    Vector value = Vector::Zero();
    Vector slope = Vector::Zero();
    for (int i = 0; i <= degree_u_; ++i) {
      const Vector offset = pole(i, j) - poles_[0];
      value += value_u[i] * offset;
      slope += slope_u[i] * offset;
    }
    frame.position += value_v[j] * value;
    frame.du += value_v[j] * slope;
    frame.dv += slope_v[j] * value;
  }
  frame.position += poles_[0];
  return frame;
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
    elevate(row_of(result, j), degree_u_);
  }
  for (int i = 0; i <= degree_u; ++i) elevate(column_of(result, i), degree_v_);
  return result;
}

BezierPatch BezierPatch::turned(int quarter_turns) const {
  if (quarter_turns % 4 == 0) return *this;
  BezierPatch result(degree_v_, degree_u_);
  for (int j = 0; j <= degree_v_; ++j) {
    for (int i = 0; i <= degree_u_; ++i) result.pole(degree_v_ - j, i) = pole(i, j);
  }
  return result.turned(quarter_turns - 1);
}

}  // namespace fairshell
