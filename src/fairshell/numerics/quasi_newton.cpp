#include "fairshell/numerics/quasi_newton.hpp"

#include <deque>
#include <vector>

namespace fairshell {
namespace {

constexpr std::size_t remembered_steps = 12;
/// Armijo's rule: a step must gain this share of what its slope promises, or is cut to a third.
constexpr double sufficient_gain = 1e-4;
constexpr int most_cuts = 12;
/// The descent ends after so many steps in a row that each gain less than this share of the value.
constexpr int most_idle_steps = 3;
constexpr double idle_gain = 1e-3;

double inner(const PointMatrix& a, const PointMatrix& b) {
  return a.cwiseProduct(b).sum();
}

struct Secant {
  PointMatrix step;
  PointMatrix gradient_change;
  /// The preconditioner is linear, so keeping this saves a second solve in each step.
  PointMatrix preconditioned_change;
  double curvature;
};

/// The two-loop recursion. The newest secant comes first.
PointMatrix newton_step(const std::deque<Secant>& history, PointMatrix gradient,
                        PointMatrix preconditioned) {
  if (history.empty()) return -preconditioned;
  std::vector<double> shares;
  for (const Secant& secant : history) {
    shares.push_back(inner(secant.step, gradient) / secant.curvature);
    gradient -= shares.back() * secant.gradient_change;
    preconditioned -= shares.back() * secant.preconditioned_change;
  }
  const Secant& newest = history.front();
  preconditioned *= newest.curvature / inner(newest.gradient_change, newest.preconditioned_change);
  for (std::size_t i = history.size(); i-- > 0;) {
    const Secant& secant = history[i];
    preconditioned +=
        (shares[i] - inner(secant.gradient_change, preconditioned) / secant.curvature) *
        secant.step;
  }
  return -preconditioned;
}

}  // namespace

void descend(const Objective& objective, const std::function<void(PointMatrix&)>& precondition,
             int max_steps, PointMatrix& x) {
  PointMatrix gradient;
  double value = objective(x, gradient);
  PointMatrix preconditioned = gradient;
  precondition(preconditioned);

  std::deque<Secant> history;
  PointMatrix next_gradient;
  int idle_steps = 0;
  for (int count = 0; count < max_steps && idle_steps < most_idle_steps; ++count) {
    PointMatrix step = newton_step(history, gradient, preconditioned);
    if (!(inner(gradient, step) < 0)) return;
    // The objective is never negative, which bounds the length of a sensible step.
    step *= std::min(1.0, -2 * value / inner(gradient, step));
    double next_value = objective(x + step, next_gradient);
    for (int cuts = 0; !(next_value <= value + sufficient_gain * inner(gradient, step)); ++cuts) {
      if (cuts == most_cuts) return;
      step /= 3;
      next_value = objective(x + step, next_gradient);
    }
    idle_steps = next_value > (1 - idle_gain) * value ? idle_steps + 1 : 0;

    PointMatrix next_preconditioned = next_gradient;
    precondition(next_preconditioned);
    x += step;
    if (const double curvature = inner(step, next_gradient - gradient); curvature > 0) {
      history.push_front(
          {step, next_gradient - gradient, next_preconditioned - preconditioned, curvature});
      if (history.size() > remembered_steps) history.pop_back();
    }
    value = next_value;
    gradient.swap(next_gradient);
    preconditioned.swap(next_preconditioned);
  }
}

}  // namespace fairshell
