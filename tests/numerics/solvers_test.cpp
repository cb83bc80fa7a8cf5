#include <cmath>

#include <gtest/gtest.h>

#include "fairshell/numerics/chain_rule.hpp"
#include "fairshell/numerics/constrained_minimum.hpp"
#include "fairshell/numerics/projection.hpp"
#include "fairshell/numerics/quadratic_forms.hpp"
#include "fairshell/numerics/sparse_algebra.hpp"

namespace fairshell::test {
namespace {

Eigen::VectorXd vector_of(const std::vector<double>& values) {
  return Eigen::VectorXd::Map(values.data(), static_cast<Eigen::Index>(values.size()));
}

/// x + y = a and y + z = b, and their sum as a third equation.
ConstraintProjection dependent_equations() {
  const Triplets entries{{0, 0, 1}, {0, 1, 1}, {1, 1, 1}, {1, 2, 1},
                         {2, 0, 1}, {2, 1, 2}, {2, 2, 1}};
  return {sparse_matrix(3, 3, entries), {dependent_rows_shift}};
}

TEST(Projection, KeepsOnlyTheNullSpaceOfDependentRows) {
  Eigen::VectorXd change = vector_of({3, 0, 0});
  dependent_equations().project(change);
  EXPECT_LT((change - vector_of({1, -1, 1})).norm(), 1e-12);
}

TEST(Projection, FindsTheShortestSolution) {
  const Eigen::VectorXd change = dependent_equations().least_change(vector_of({3, 3, 6}));
  EXPECT_LT((change - vector_of({1, 2, 1})).norm(), 1e-12);
}

TEST(Projection, ShowsAContradictionInItsMultipliers) {
  const Eigen::VectorXd multipliers = dependent_equations().multipliers(vector_of({0, 0, 1}));
  EXPECT_GT(multipliers[2], 1e12);
  EXPECT_NEAR(multipliers[0] / multipliers[2], -1, 1e-9);
  EXPECT_NEAR(multipliers[1] / multipliers[2], -1, 1e-9);
}

TEST(Projection, WithoutRowsChangesNothing) {
  const ConstraintProjection none(SparseMatrix(0, 2), {});
  Eigen::VectorXd change = vector_of({1, 2});
  none.project(change);
  EXPECT_EQ(change, vector_of({1, 2}));
  EXPECT_EQ(none.least_change({}), vector_of({0, 0}));
}

// The fill that closes a ring fades geometrically, so most of it is dropped.
TEST(Cholesky, SolvesToRoundingWithoutItsNegligibleEntries) {
  constexpr int n = 300;
  Triplets entries;
  Eigen::VectorXd x(n);
  for (int i = 0; i < n; ++i) {
    entries.insert(entries.end(), {{i, i, 4}, {i, (i + 1) % n, 1}, {(i + 1) % n, i, 1}});
    x[i] = std::sin(i);
  }
  const SparseMatrix ring = sparse_matrix(n, n, entries);
  const Cholesky factors(ring, {});
  const Eigen::VectorXd image = apply_rows(ring, x);
  const Eigen::VectorXd solution = factors.solve(image);
  PointMatrix points(n, 3);
  for (int i = 0; i < n; ++i) {
    for (int axis = 0; axis < 3; ++axis) points(i, axis) = axis * image[i];
  }
  factors.solve_points(points);
  for (int i = 0; i < n; ++i) {
    EXPECT_NEAR(solution[i], x[i], 2e-15);
    for (int axis = 0; axis < 3; ++axis) EXPECT_NEAR(points(i, axis), axis * x[i], 4e-15);
  }
}

// The step is a Jordan block, which has no basis of eigenvectors.
TEST(QuadraticForms, SteinSumIsTheGeometricSeries) {
  const Eigen::MatrixXd sum =
      stein_sum(Eigen::MatrixXd{{1, 0}, {0, 0}}, Eigen::MatrixXd{{0.5, 1}, {0, 0.5}});
  const Eigen::MatrixXd expected{{4.0 / 3, 8.0 / 9}, {8.0 / 9, 80.0 / 27}};
  EXPECT_LT((sum - expected).norm(), 1e-14);
}

TEST(QuadraticForms, NormalEquationsLeaveAnUndeterminedUnknownZero) {
  Eigen::MatrixXd form{{2, 2, 1}, {2, 2, 1}, {1, 1, 3}};
  Eigen::VectorXd b = vector_of({4, 4, 7});
  solve_normal_equations(form, b);
  EXPECT_LT((b - vector_of({1, 0, 2})).norm(), 1e-15);
}

TEST(ConstrainedMinima, MeetEquationsThatDependOnOneAnother) {
  Eigen::MatrixXd equations(3, 3);
  equations << 1, 1, 0, 0, 1, 1, 1, 2, 1;
  // With x = z = 2 - y, the derivative of (x² + y² + z²) / 2 - 2 y is 3 y - 6.
  const Eigen::MatrixXd x = constrained_minima(
      Eigen::MatrixXd::Identity(3, 3), vector_of({0, 2, 0}), equations, vector_of({2, 2, 4}));
  EXPECT_LT((x - vector_of({0, 2, 0})).norm(), 1e-14);
  const Eigen::MatrixXd shortest = constrained_minima(
      Eigen::MatrixXd::Identity(3, 3), vector_of({0, 0, 0}), equations, vector_of({3, 3, 6}));
  EXPECT_LT((shortest - vector_of({1, 2, 1})).norm(), 1e-14);
}

TEST(ChainRule, GivesDerivativesInThePlaneFromPolarOnes) {
  // At u = 2 and v = 0: x = u cos v, y = u sin v, and x² y = u³ cos² v sin v.
  Eigen::MatrixXd x_and_y(partial_count, 2);
  x_and_y << vector_of({1, 0, 0, 0, -2, 0, 0, -1, 0}), vector_of({0, 2, 0, 1, 0, 0, 0, 0, -2});
  const Eigen::MatrixXd found =
      partials_in_plane(x_and_y, vector_of({0, 8, 0, 12, 0, 0, 12, 0, -56}));
  EXPECT_LT((found - vector_of({0, 4, 0, 4, 0, 0, 2, 0, 0})).norm(), 1e-13);
}

}  // namespace
}  // namespace fairshell::test
