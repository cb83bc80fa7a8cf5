#include <algorithm>

#include <Eigen/Eigenvalues>
#include <gtest/gtest.h>

#include "fairshell/methods/thin_plate/energy.hpp"
#include "fairshell/methods/thin_plate/exact_scheme.hpp"
#include "fairshell/methods/thin_plate/limit.hpp"
#include "fairshell/methods/thin_plate/masks.hpp"
#include "height_data.hpp"
#include "rule_derivation.hpp"

namespace fairshell::thin_plate {
namespace {

constexpr std::array schemes = {ThinPlateScheme::exact, ThinPlateScheme::local,
                                ThinPlateScheme::local_wide};

Grid random_grid(int rows, int columns) {
  test::Dice dice;
  Grid grid(rows, columns);
  for (double& value : grid.reshaped()) value = dice();
  return grid;
}

Grid impulse(int rows, int columns, int i, int j) {
  Grid grid = Grid::Zero(rows, columns);
  grid(i, j) = 1;
  return grid;
}

Grid tilted_plane(Eigen::Index rows, Eigen::Index columns) {
  Grid grid = Eigen::ArrayXd::LinSpaced(rows, 1, 4).replicate(1, columns);
  return grid.rowwise() + Eigen::ArrayXd::LinSpaced(columns, 2, -5).transpose();
}

double largest(const Grid& grid) {
  return grid.abs().maxCoeff();
}

Grid subdivided_grid(Grid grid, ThinPlateScheme scheme, int levels) {
  for (int level = 0; level < levels; ++level) grid = subdivide(grid, scheme);
  return grid;
}

/// The moduli of the eigenvalues, largest first, of the rules round knot (i, j) of a 21 x 21 grid.
std::vector<double> spectrum(const Masks& rules, int i, int j) {
  const int reach = rules.support.reach;
  std::vector<std::pair<int, int>> offsets;
  for (int l = j > 0 ? -reach : 0; l <= reach; ++l) {
    for (int k = i > 0 ? -reach : 0; k <= reach; ++k) offsets.emplace_back(k, l);
  }
  Eigen::MatrixXd matrix(offsets.size(), offsets.size());
  for (int column = 0; column < matrix.cols(); ++column) {
    const Grid fine = rules(impulse(21, 21, i + offsets[column].first, j + offsets[column].second));
    for (int row = 0; row < matrix.rows(); ++row) {
      matrix(row, column) = fine(2 * i + offsets[row].first, 2 * j + offsets[row].second);
    }
  }
  const Eigen::VectorXd moduli = matrix.eigenvalues().cwiseAbs();
  std::vector<double> sorted(moduli.begin(), moduli.end());
  std::sort(sorted.rbegin(), sorted.rend());
  return sorted;
}

/// The norm (13), column by column, apart from the linear program.
double residual_norm(const Masks& rules) {
  constexpr int n = 15;
  Grid row_sums = Grid::Zero(2 * n - 1, 2 * n - 1);
  for (int k = 0; k < n * n; ++k) {
    const Grid coarse = impulse(n, n, k % n, k / n);
    Grid column = 4 * knot_energies(rules(coarse));
    set_old_knots(column, old_knots(column) - knot_energies(coarse));
    row_sums += column.abs();
  }
  return row_sums.maxCoeff();
}

TEST(Energy, IsTheBiharmonicMaskInside) {
  const Grid mask{
      {0, 0, 1, 0, 0}, {0, 2, -8, 2, 0}, {1, -8, 20, -8, 1}, {0, 2, -8, 2, 0}, {0, 0, 1, 0, 0}};
  EXPECT_EQ(largest(knot_energies(impulse(9, 9, 4, 4)).block(2, 2, 5, 5) - mask), 0);
}

TEST(Energy, AgreesWithItsMatrixAndLeavesOnlyPlanesFree) {
  for (const auto& [rows, columns] : {std::pair(2, 2), {2, 5}, {3, 2}, {6, 7}}) {
    const Grid grid = random_grid(rows, columns);
    const Eigen::MatrixXd matrix = energy_matrix(rows, columns);
    EXPECT_LT((matrix * grid.reshaped().matrix() - knot_energies(grid).reshaped().matrix()).norm(),
              1e-12);
    EXPECT_LT(largest(knot_energies(tilted_plane(rows, columns))), 1e-13);
    EXPECT_EQ((matrix.eigenvalues().array().abs() < 1e-9).count(), 3);
  }
}

TEST(Spline, GatheringIsTheTransposeOfRefining) {
  const Grid coarse = random_grid(4, 5);
  const Grid fine = random_grid(6, 9);
  Grid refined = Grid::Zero(6, 9);
  add_refined_spline(coarse, refined);
  EXPECT_NEAR((refined * fine).sum(), (coarse * restricted(fine)).sum(), 1e-13);
}

TEST(ExactScheme, LeavesNoEnergyAtNewKnotsAndKeepsItAtTheOld) {
  for (const auto& [rows, columns] : {std::pair(2, 2), {2, 40}, {5, 5}, {38, 23}}) {
    const Grid coarse = random_grid(rows, columns);
    const Grid fine = subdivide_exactly(coarse, 1e-13);
    Grid forces = knot_energies(fine);
    EXPECT_LT(largest(4 * old_knots(forces) - knot_energies(coarse)), 1e-10);
    set_old_knots(forces, Grid::Zero(coarse.rows(), coarse.cols()));
    EXPECT_LT(largest(forces), 1e-11);
    EXPECT_LT((moments(fine) - moments(coarse)).norm(), 1e-14);
  }
}

TEST(ExactScheme, MomentsAreThoseOfTheBilinearSurface) {
  EXPECT_LT((moments(tilted_plane(4, 7)) - Eigen::Vector3d(1, 0.5, -3.5 / 3)).norm(), 1e-14);
}

// The limit of one control point is the discrete biharmonic of r² log r / 8π.
TEST(ExactScheme, HasTheRadialSplineAsItsLimit) {
  const Grid forces = knot_energies(impulse(33, 33, 16, 16));
  const Grid limit = limit_values(impulse(33, 33, 16, 16), ThinPlateScheme::exact, 3);
  for (const auto& [i, j] : {std::pair(0, 0), {4, 0}, {4, 4}, {8, 0}, {8, 8}, {13, 3}}) {
    double radial = 0;
    for (int k = 0; k < 25; ++k) {
      const int u = k % 5 - 2;
      const int v = k / 5 - 2;
      const double r = std::hypot(u - i / 8.0, v - j / 8.0);
      if (r > 0) radial += forces(16 + u, 16 + v) * r * r * std::log(r) / (8 * std::acos(-1));
    }
    EXPECT_NEAR(limit(128 + i, 128 + j), radial, 5e-4);
  }
}

TEST(Schemes, ReproducePlanes) {
  for (const ThinPlateScheme scheme : schemes) {
    for (const auto& [rows, columns] : {std::pair(2, 2), {3, 3}, {5, 4}, {5, 5}, {12, 17}}) {
      const Grid plane = tilted_plane(rows, columns);
      const Grid fine = tilted_plane(4 * rows - 3, 4 * columns - 3);
      EXPECT_LT(largest(subdivided_grid(plane, scheme, 2) - fine), 1e-12);
      EXPECT_LT(largest(limit_values(plane, scheme, 2) - fine), 1e-12);
    }
  }
}

TEST(Schemes, TreatAllSidesAlike) {
  for (const ThinPlateScheme scheme : schemes) {
    for (const int rows : {3, 4, 5, 9}) {
      const Grid grid = random_grid(rows, 8);
      const Grid turned = grid.transpose().colwise().reverse();
      const Grid expected = limit_values(grid, scheme, 1).transpose().colwise().reverse();
      EXPECT_LT(largest(limit_values(turned, scheme, 1) - expected), 1e-4);
    }
  }
}

TEST(LocalRules, AreWhatTheLinearProgramGives) {
  for (const auto& [rules, width] : {std::pair(&narrow_rules(), 5), {&wide_rules(), 9}}) {
    const tools::DerivedRules derived = tools::derive_rules(width);
    const Masks again = symmetric_masks(subdivision_support(width), derived.weights);
    EXPECT_LT((again.weights - rules->weights).lpNorm<Eigen::Infinity>(), 1e-6);
    EXPECT_NEAR(residual_norm(*rules), derived.residual, 1e-6);
  }
}

TEST(LocalRules, HaveTheReferenceWeightsAndResiduals) {
  const Grid spread = narrow_rules()(impulse(9, 9, 4, 4)).block(8, 8, 3, 3);
  const Grid reference{
      {0.80882, 0.41387, 0.01681}, {0.41387, 0.25, 0.04307}, {0.01681, 0.04307, 0.03099}};
  EXPECT_LT(largest(spread - reference), 1e-5);
  EXPECT_NEAR(residual_norm(narrow_rules()), 8.605, 1e-3);
  EXPECT_NEAR(residual_norm(wide_rules()), 0.784, 1e-3);
}

TEST(LocalRules, HaveThePublishedSpectrum) {
  EXPECT_NEAR(spectrum(narrow_rules(), 10, 10)[3], 0.37, 0.01);
  EXPECT_NEAR(spectrum(wide_rules(), 10, 10)[3], 0.255, 0.001);
  for (const Masks* rules : {&narrow_rules(), &wide_rules()}) {
    for (const auto& [i, j] : {std::pair(10, 10), {0, 10}, {0, 0}}) {
      const std::vector<double> moduli = spectrum(*rules, i, j);
      EXPECT_NEAR(moduli[0], 1, 1e-9);
      EXPECT_NEAR(moduli[1], 0.5, 1e-9);
      EXPECT_NEAR(moduli[2], 0.5, 1e-9);
      EXPECT_LT(moduli[3], 0.4) << i << ", " << j;
    }
  }
}

TEST(LocalRules, WiderOnesAreNearerTheExactScheme) {
  const Grid coarse = random_grid(12, 12);
  const Grid exact = limit_through(coarse, ThinPlateScheme::exact, 3, 1e-6).values;
  const auto error = [&](ThinPlateScheme scheme) {
    return largest(limit_through(coarse, scheme, 3, 1e-6).values - exact);
  };
  EXPECT_LT(error(ThinPlateScheme::local_wide), error(ThinPlateScheme::local) / 3);
}

TEST(InterpolationMatrix, SolvesEquation15AndGivesTheLimit) {
  for (const Masks* rules : {&narrow_rules(), &wide_rules()}) {
    const Masks limit = interpolation_masks(*rules);
    const Grid coarse = random_grid(8, 10);
    const Grid next = limit((*rules)(coarse));
    EXPECT_LT(largest(old_knots(next) - limit(coarse)), 1e-13);
    Grid deep = coarse;
    for (int level = 0; level < 5; ++level) deep = (*rules)(deep);
    EXPECT_LT(largest(old_knots(deep, 5) - limit(coarse)), 5e-3);
  }
}

TEST(InterpolationMatrix, GivesControlPointsThroughValues) {
  for (const ThinPlateScheme scheme : schemes) {
    for (const int rows : {2, 3, 9}) {
      const Grid values = random_grid(rows, 8);
      const LimitSurface limit = limit_through(values, scheme, 3, 1e-9);
      EXPECT_LT(largest(old_knots(limit.values, 3) - values), 1e-9);
      const Grid deep = subdivided_grid(limit.control, scheme, 5);
      EXPECT_LT(largest(old_knots(deep, 5) - values), 8e-3);
    }
  }
}

}  // namespace
}  // namespace fairshell::thin_plate
