#include "fairshell/layout/blossom.hpp"

#include <algorithm>
#include <array>

#include "fairshell/numerics/binomial.hpp"
#include "fairshell/numerics/degree_elevation.hpp"

namespace fairshell {
namespace {

PoleMap elevation(int from, int to) {
  PoleMap map(to + 1, from + 1);
  for (int old = 0; old <= from; ++old) {
    BernsteinWeights weights{};
    weights[old] = 1;
    elevate_degree(weights, from, to);
    for (int i = 0; i <= to; ++i) map(i, old) = weights[i];
  }
  return map;
}

/// Each pole comes from the derivatives at the nearer end.
PoleMap reduction(int from, int to) {
  PoleMap map(to + 1, from + 1);
  for (int i = 0; 2 * i <= to; ++i) {
    BernsteinWeights weights{};
    for (int order = 0; order <= i; ++order) {
      const double scale = binomial(i, order) * binomial(from, order) / binomial(to, order);
      for (int k = 0; k <= order; ++k) {
        weights[k] += ((order - k) % 2 == 0 ? scale : -scale) * binomial(order, k);
      }
    }
    for (int k = 0; k <= from; ++k) map(to - i, from - k) = weights[k];
    for (int k = 0; k <= from; ++k) map(i, k) = weights[k];
  }
  return map;
}

}  // namespace

const PoleMap& degree_change(int from, int to) {
  static const auto table = [] {
    std::array<std::array<PoleMap, max_degree + 1>, max_degree + 1> maps;
    for (int i = 0; i <= max_degree; ++i) {
      for (int j = 0; j <= max_degree; ++j) maps[i][j] = i <= j ? elevation(i, j) : reduction(i, j);
    }
    return maps;
  }();
  return table[from][to];
}

PoleMap bezier_to_spline(int degree, double from, double to, const double* knots) {
  FAIRSHELL_ASSERT(degree <= max_degree && from < to);
  std::array<double, 2 * max_degree> local{};
  for (int k = 0; k < 2 * degree; ++k) local[k] = (knots[k] - from) / (to - from);
  PoleMap map = PoleMap::Zero(degree + 1, degree + 1);
  for (int pole = 0; pole <= degree; ++pole) {
    map(pole, 0) = 1;
    for (int n = 1; n <= degree; ++n) {
      const double t = local[pole + n - 1];
      for (int i = n; i > 0; --i) map(pole, i) = (1 - t) * map(pole, i) + t * map(pole, i - 1);
      map(pole, 0) *= 1 - t;
    }
  }
  return map;
}

// De Boor's algorithm, run backwards on weights.
PoleMap spline_to_bezier(int degree, const double* knots, double from, double to) {
  PoleMap map = PoleMap::Zero(degree + 1, degree + 1);
  for (int pole = 0; pole <= degree; ++pole) {
    map(pole, degree) = 1;
    for (int level = degree; level >= 1; --level) {
      const double t = level <= pole ? to : from;
      for (int i = level; i <= degree; ++i) {
        const double share = (t - knots[i - 1]) / (knots[i + degree - level] - knots[i - 1]);
        map(pole, i - 1) += (1 - share) * map(pole, i);
        map(pole, i) *= share;
      }
    }
  }
  return map;
}

PoleMap bezier_to_part(int degree, double from, double to, double part_from, double part_to) {
  std::array<double, 2 * max_degree> knots{};
  std::fill_n(knots.begin(), degree, part_from);
  std::fill_n(knots.begin() + degree, degree, part_to);
  return bezier_to_spline(degree, from, to, knots.data());
}

}  // namespace fairshell
