// Applies masks to a grid, and derives the interpolation masks of a set of subdivision rules. A
// weight depends only on how the result and the control point lie to each other and to the
// boundary, along u and along v. So each axis is classified once into taps, and one symmetric table
// over pairs of taps holds the interior, side and corner rules alike.
#include "fairshell/methods/thin_plate/masks.hpp"

#include <cstdlib>

#include "fairshell/support/assert.hpp"

namespace fairshell::thin_plate {
namespace {

/// Each halves the error, so these reach rounding.
constexpr int fixed_point_rounds = 50;

/// Along one axis, for each tap of I: the pairs of taps of I and of S whose products make up that
/// entry of Uᵀ I S.
using TapProducts = std::vector<std::vector<std::pair<int, int>>>;

TapProducts tap_products(const Support& limit, const Support& rules) {
  const int cells = 4 * limit.border;
  TapProducts products(limit.tap_count());
  for (int knot = 0; knot <= limit.border; ++knot) {
    const Support::Row coarse = limit.row(knot, cells);
    const Support::Row fine = limit.row(2 * knot, 2 * cells);
    for (int k = 0; k < static_cast<int>(fine.taps.size()); ++k) {
      const Support::Row rule = rules.row(fine.first + k, cells);
      for (int l = 0; l < static_cast<int>(rule.taps.size()); ++l) {
        const int source = rule.first + l;
        const bool mirror_image = knot == limit.border && source < knot;
        if (mirror_image) continue;
        products[coarse.taps[source - coarse.first]].emplace_back(fine.taps[k], rule.taps[l]);
      }
    }
  }
  return products;
}

}  // namespace

int Support::first_tap(int result) const {
  int count = 0;
  for (int earlier = 0; earlier < result; ++earlier) count += (earlier + reach) / step + 1;
  return count;
}

Support::Row Support::row(int result, int cells) const {
  const int from_end = step * cells - result;
  const int depth = std::min(result, from_end);
  const int base = first_tap(std::min(depth, border));
  Row row{std::max(0, (result - reach + step - 1) / step), {}};
  for (int j = row.first; j <= std::min(cells, (result + reach) / step); ++j) {
    const int from_border = result < from_end ? j : cells - j;
    row.taps.push_back(base + (depth < border ? from_border : std::abs(step * j - result)));
  }
  return row;
}

Grid Masks::operator()(const Grid& grid) const {
  FAIRSHELL_ASSERT(fit(grid));
  const int cells_u = static_cast<int>(grid.rows()) - 1;
  const int cells_v = static_cast<int>(grid.cols()) - 1;
  Grid result(support.step * cells_u + 1, support.step * cells_v + 1);
  std::vector<Support::Row> rows(result.rows());
  for (int i = 0; i < result.rows(); ++i) rows[i] = support.row(i, cells_u);

  for_columns(result.rows(), result.cols(), [&](int j) {
    const Support::Row column = support.row(j, cells_v);
    for (int i = 0; i < result.rows(); ++i) {
      double sum = 0;
      int source_v = column.first;
      for (const int tap_v : column.taps) {
        const double* source = &grid(rows[i].first, source_v++);
        for (const int tap_u : rows[i].taps) sum += weights(tap_u, tap_v) * *source++;
      }
      result(i, j) = sum;
    }
  });
  return result;
}

Masks symmetric_masks(const Support& support, const std::vector<double>& triangle) {
  Masks masks{support, Eigen::MatrixXd(support.tap_count(), support.tap_count())};
  auto weight = triangle.begin();
  for (int a = 0; a < support.tap_count(); ++a) {
    for (int b = 0; b <= a; ++b) masks.weights(a, b) = masks.weights(b, a) = *weight++;
  }
  FAIRSHELL_ASSERT(weight == triangle.end());
  return masks;
}

// From the identity, each round of I <- Uᵀ I S is one more subdivision, and halves the error.
Masks interpolation_masks(const Masks& rules) {
  const Support support{1, rules.support.reach - 1, rules.support.border};
  const TapProducts products = tap_products(support, rules.support);

  std::vector<int> own_taps;
  for (int knot = 0; knot <= support.border; ++knot) {
    const Support::Row row = support.row(knot, 4 * support.border);
    own_taps.push_back(row.taps[knot - row.first]);
  }
  Masks limit{support, Eigen::MatrixXd::Zero(support.tap_count(), support.tap_count())};
  for (const int a : own_taps) {
    for (const int b : own_taps) limit.weights(a, b) = 1;
  }
  for (int round = 0; round < fixed_point_rounds; ++round) {
    const Eigen::MatrixXd previous = limit.weights;
    for (int a = 0; a < support.tap_count(); ++a) {
      for (int b = 0; b <= a; ++b) {
        double sum = 0;
        for (const auto& [limit_u, rule_u] : products[a]) {
          for (const auto& [limit_v, rule_v] : products[b]) {
            sum += previous(limit_u, limit_v) * rules.weights(rule_u, rule_v);
          }
        }
        limit.weights(a, b) = limit.weights(b, a) = sum;
      }
    }
  }
  return limit;
}

}  // namespace fairshell::thin_plate
