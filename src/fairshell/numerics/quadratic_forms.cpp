#include "fairshell/numerics/quadratic_forms.hpp"

#include "fairshell/numerics/small_products.hpp"
#include "fairshell/support/assert.hpp"

namespace fairshell {
namespace {

/// Of a power of the step. The terms still to come are this small beside the sum: below rounding.
constexpr double negligible_squared_norm = 1e-18;
/// By then any eigenvalue that a double can tell from 1 has decayed.
constexpr int most_doublings = 60;

}  // namespace

Eigen::MatrixXd congruent_form(const Eigen::MatrixXd& form, const Eigen::MatrixXd& map) {
  return times(times(map.transpose(), form), map);
}

// Each pass doubles the number of terms. Unlike a basis of eigenvectors, that always exists.
Eigen::MatrixXd stein_sum(Eigen::MatrixXd form, Eigen::MatrixXd step) {
  for (int pass = 0; pass < most_doublings && step.squaredNorm() > negligible_squared_norm;
       ++pass) {
    form += congruent_form(form, step);
    step = times(step, step);
  }
  return form;
}

// Symmetric elimination on the lower triangle, which needs no pivoting.
void solve_normal_equations(Eigen::Ref<Eigen::MatrixXd> form, Eigen::Ref<Eigen::VectorXd> b) {
  const Eigen::Index n = b.size();
  FAIRSHELL_ASSERT(form.rows() == n && form.cols() == n);
  for (Eigen::Index k = 0; k < n; ++k) {
    if (form(k, k) <= 0) continue;
    for (Eigen::Index j = k + 1; j < n; ++j) {
      const double factor = form(j, k) / form(k, k);
      for (Eigen::Index i = j; i < n; ++i) form(i, j) -= factor * form(i, k);
      b[j] -= factor * b[k];
    }
  }
  for (Eigen::Index k = n - 1; k >= 0; --k) {
    for (Eigen::Index i = k + 1; i < n; ++i) b[k] -= form(i, k) * b[i];
    b[k] = form(k, k) <= 0 ? 0 : b[k] / form(k, k);
  }
}

}  // namespace fairshell
