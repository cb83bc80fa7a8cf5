// Derivatives up to the third in other coordinates.
#pragma once

#include <array>

#include <Eigen/Core>

namespace fairshell {

/// How often a partial derivative is taken in each of two variables.
struct PartialOrder {
  int u;
  int v;
};

inline constexpr std::array<PartialOrder, 9> partial_orders{
    {{1, 0}, {0, 1}, {2, 0}, {1, 1}, {0, 2}, {3, 0}, {2, 1}, {1, 2}, {0, 3}}};
inline constexpr int partial_count = partial_orders.size();

/// The partial derivatives in x and y of some functions, given theirs in u and v, and those of x
/// and y themselves. Each function is a column, with a row for each of the partial_orders.
Eigen::MatrixXd partials_in_plane(const Eigen::MatrixXd& x_and_y, const Eigen::MatrixXd& functions);

}  // namespace fairshell
