#include "fairshell/methods/catmull_clark/conversion/nearest_point.hpp"

#include <algorithm>

namespace fairshell {
namespace {

/// In parameters. The tangent plane says little about the surface further away.
constexpr double longest_step = 0.25;
/// A step of this share of the distance would shorten it by only 1/5000.
constexpr double negligible_step = 0.02;
/// Ends a search that converges only linearly.
constexpr int most_trials = 30;
/// Keeps a vanishing derivative from dividing by zero.
constexpr double least_squared_length = 1e-300;

bool leaves_square(double t, double step) {
  return (t == 0 && step < 0) || (t == 1 && step > 0);
}

/// The step to the nearest point of the tangent plane, or along a side if that step would cross it.
Eigen::Vector2d tangent_step(const Frame& frame, const Vector& offset, double u, double v) {
  // A little damping carries the walk through corners where the derivatives are parallel.
  constexpr double damping = 1 + 1e-9;
  const double uu = frame.du.squaredNorm() * damping + least_squared_length;
  const double vv = frame.dv.squaredNorm() * damping + least_squared_length;
  const double uv = frame.du.dot(frame.dv);
  const double pull_u = frame.du.dot(offset);
  const double pull_v = frame.dv.dot(offset);
  const double step_u = (pull_u - uv / vv * pull_v) / (uu - uv / vv * uv);
  const double step_v = (pull_v - uv * step_u) / vv;
  if (leaves_square(u, step_u) && !leaves_square(v, pull_v)) return {0, pull_v / vv};
  if (leaves_square(u, step_u) || leaves_square(v, step_v)) return {pull_u / uu, 0};
  return {step_u, step_v};
}

}  // namespace

NearestPoint nearest_point(const FrameFunction& surface, const Point& target, double u, double v,
                           double near_enough) {
  Frame frame = surface(u, v);
  NearestPoint best{u, v, (target - frame.position).norm()};
  double share = 1;
  for (int trial = 0; trial < most_trials && best.distance > near_enough; ++trial) {
    Eigen::Vector2d step = tangent_step(frame, target - frame.position, best.u, best.v);
    step *= share * longest_step / std::max({longest_step, std::abs(step.x()), std::abs(step.y())});
    // The derivatives may vanish at (0, 0), so a walk that landed there could not leave.
    while (std::max(best.u + step.x(), best.v + step.y()) < std::max(best.u, best.v) / 4) step /= 2;
    u = std::clamp(best.u + step.x(), 0.0, 1.0);
    v = std::clamp(best.v + step.y(), 0.0, 1.0);
    const bool at_rest =
        (step.x() * frame.du + step.y() * frame.dv).norm() < negligible_step * best.distance;
    if (at_rest || (u == best.u && v == best.v)) break;
    const Frame next = surface(u, v);
    const double distance = (target - next.position).norm();
    if (distance < best.distance) {
      best = {u, v, distance};
      frame = next;
      share = std::min(1.0, 2 * share);
    } else {
      share /= 4;
    }
  }
  return best;
}

}  // namespace fairshell
