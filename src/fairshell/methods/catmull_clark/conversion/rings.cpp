#include "fairshell/methods/catmull_clark/conversion/rings.hpp"

namespace fairshell {
namespace {

/// A point of the quad in the patch that holds it.
struct RingPoint {
  int ring = 0;
  int patch = 0;
  double u = 0;
  double v = 0;
};

/// So far in, the limit point stands for what is left.
constexpr int innermost_ring = 24;

RingPoint locate(double u, double v) {
  int ring = 0;
  for (; ring < innermost_ring && u < 0.5 && v < 0.5; ++ring) {
    u *= 2;
    v *= 2;
  }
  if (v < 0.5) return {ring, 0, 2 * u - 1, 2 * v};
  return u < 0.5 ? RingPoint{ring, 2, 2 * u, 2 * v - 1} : RingPoint{ring, 1, 2 * u - 1, 2 * v - 1};
}

struct RingSample {
  RingPoint at;
  BernsteinWeights along_u;
  BernsteinWeights along_v;
};

std::vector<RingSample> ring_samples() {
  std::vector<RingSample> samples;
  for (const double v : cap_samples) {
    for (const double u : cap_samples) {
      const RingPoint at = locate(u, v);
      samples.push_back({at, bernstein(3, at.u), bernstein(3, at.v)});
    }
  }
  return samples;
}

}  // namespace

Rings::Rings(LocalCage quad, const Point& origin) : quad_(std::move(quad)) {
  for (Point& point : quad_.points) point -= origin;
}

void Rings::shrink() {
  quad_ = quad_.child(0);
  if (!rings_.empty()) rings_.erase(rings_.begin());
}

const Rings::Ring& Rings::ring(int index) {
  const Neighbourhood& shape = *quad_.neighbourhood;
  if (index >= static_cast<int>(rings_.capacity())) rings_.reserve(2 * index + 1);
  while (static_cast<int>(rings_.size()) <= index) {
    const std::vector<Point> points =
        (inner_ && !rings_.empty() ? *inner_ : quad_).refined_points();
    const auto patch = [&](int corner) {
      const Surroundings& child = shape.child(corner);
      FAIRSHELL_ASSERT(child.neighbourhood->is_regular());
      const SplineQuad quad = child.neighbourhood->spline().value_or(SplineQuad{});
      return quad.renumbered(child.vertices).turned(corner).patch(points);
    };
    rings_.push_back({patch(1), patch(2), patch(3)});
    inner_ = LocalCage(shape.child(0), points);
  }
  return rings_[index];
}

Frame Rings::frame(double u, double v) {
  const RingPoint at = locate(u, v);
  if (at.ring == innermost_ring) return {Point::Zero(), Vector::Zero(), Vector::Zero()};
  Frame frame = ring(at.ring)[at.patch].frame(at.u, at.v);
  frame.du *= 2 << at.ring;
  frame.dv *= 2 << at.ring;
  return frame;
}

Vector Rings::derivative(double u, double v, int order_u, int order_v) {
  const RingPoint at = locate(u, v);
  return std::ldexp(1.0, (at.ring + 1) * (order_u + order_v)) *
         ring(at.ring)[at.patch].derivative(at.u, at.v, order_u, order_v);
}

SampleGrid Rings::samples() {
  static const std::vector<RingSample> places = ring_samples();
  ring(places[1].at.ring);
  SampleGrid grid;
  grid.set(0, 0, Point::Zero());
  for (int index = 1; index < cap_sample_count * cap_sample_count; ++index) {
    const RingSample& sample = places[index];
    const BezierPatch& patch = rings_[sample.at.ring][sample.at.patch];
    Point point = Point::Zero();
    for (int i = 0; i < 4; ++i) {
      Point on_column = Point::Zero();
#pragma GCC unroll 4
      for (int j = 0; j < 4; ++j) on_column += sample.along_v[j] * patch.begin()[4 * j + i];
      point += sample.along_u[i] * on_column;
    }
    grid.set(index % cap_sample_count, index / cap_sample_count, point);
  }
  return grid;
}

}  // namespace fairshell
