// Up to third order, a function is its Taylor polynomial in x and y. The derivatives of that
// polynomial's monomials in u and v follow from Leibniz's rule, and make a linear system for its
// coefficients.
#include "fairshell/numerics/chain_rule.hpp"

#include "fairshell/numerics/binomial.hpp"
#include "fairshell/numerics/lu.hpp"

namespace fairshell {
namespace {

int partial_index(int u, int v) {
  return (u + v) * (u + v + 1) / 2 - 1 + v;
}

/// Of two functions that vanish at the point.
Eigen::VectorXd partials_of_product(const Eigen::VectorXd& f, const Eigen::VectorXd& g) {
  Eigen::VectorXd product = Eigen::VectorXd::Zero(partial_count);
  for (int k = 0; k < partial_count; ++k) {
    const auto [u, v] = partial_orders[k];
    for (int part = 0; part < k; ++part) {
      const auto [i, j] = partial_orders[part];
      if (i > u || j > v) continue;
      product[k] += binomial(u, i) * binomial(v, j) * f[part] * g[partial_index(u - i, v - j)];
    }
  }
  return product;
}

}  // namespace

Eigen::MatrixXd partials_in_plane(const Eigen::MatrixXd& x_and_y,
                                  const Eigen::MatrixXd& functions) {
  // Column (a, b) is that of x^a y^b / (a! b!).
  Eigen::MatrixXd monomials(partial_count, partial_count);
  monomials.leftCols(2) = x_and_y;
  for (int k = 2; k < partial_count; ++k) {
    const auto [a, b] = partial_orders[k];
    const int lower = a > 0 ? partial_index(a - 1, b) : partial_index(a, b - 1);
    monomials.col(k) =
        partials_of_product(monomials.col(lower), x_and_y.col(a > 0 ? 0 : 1)) / (a > 0 ? a : b);
  }
  return DenseLu(std::move(monomials)).solve(functions);
}

}  // namespace fairshell
