// A quad has 56 unknowns: in each lane, ten handles and four inner poles. Its matrix is summed over
// the points of quadrature for the 25 poles of each patch, and carried back to those unknowns from
// both sides. Gaussian elimination of the 16 inner ones then leaves the matrix of the handles, and
// the rows that recover the inner poles afterwards. The matrix is the same for x, y and z.
#include "fairshell/methods/g1/covariant_energy.hpp"

#include <algorithm>

#include "fairshell/support/simd.hpp"

namespace fairshell::g1 {
namespace {

constexpr int slot_count = handle::count + 4;
constexpr int first_inner_row = 4 * handle::count;
constexpr int row_count = 4 * slot_count;

/// One coordinate of a quad's unknowns. Unknown r is lane r % 4 of slot r / 4.
using Slots = std::array<Lanes, slot_count>;

/// Along a narrow quad the true energy would be so much weaker than across it that a tube's length
/// could sag unnoticed, and the solver would stall. So no quad counts as longer than this for its
/// width. Where the target is met, the weights make no difference.
constexpr double largest_aspect = 2;
/// A cone's side is held straight at least as firmly as if it were this much too narrow.
constexpr double least_narrowness_at_a_tip = 4;

std::array<double, 3> component_weights(const QuadFrame& frame) {
  const double narrowness =
      std::max(frame.aspect / largest_aspect, frame.apex ? least_narrowness_at_a_tip : 1);
  const double across = 1 / (narrowness * narrowness);
  return {narrowness, 2 * narrowness * across, narrowness * across * across};
}

/// A cone's curvature grows as 1 / radius, and would otherwise have no finite energy.
Lanes weight_of(const SurfaceSample& sample) {
  return sample.area * sample.radius * sample.radius;
}

/// Adds the weights of the poles in a combination of derivatives at a sample.
void add_pole_weights(const QuarticTable& table, const SurfaceSample& sample,
                      const DerivativeWeights& of, FullPatches& weights) {
  const auto& u = table[sample.i];
  const auto& v = table[sample.j];
#pragma GCC unroll 5
  for (int i = 0; i < 5; ++i) {
    const Lanes with_value = u[1][i] * of.u + u[2][i] * of.uu;
    const Lanes with_slope = u[0][i] * of.v + u[1][i] * of.uv;
    const Lanes with_bend = u[0][i] * of.vv;
#pragma GCC unroll 5
    for (int j = 0; j < 5; ++j) {
      weights[5 * j + i] += v[0][j] * with_value + v[1][j] * with_slope + v[2][j] * with_bend;
    }
  }
}

void add_scaled(const Lanes& factor, const DerivativeWeights& term, DerivativeWeights& sum) {
  sum = {sum.u + factor * term.u, sum.v + factor * term.v, sum.uu + factor * term.uu,
         sum.uv + factor * term.uv, sum.vv + factor * term.vv};
}

Slots pull_back(const FullPatches& on_poles, const Phis& phi) {
  const Quarters on_net = pull_back_middle_poles(on_poles);
  Handles on_handles;
  pull_back_rim(on_net, phi, on_handles);
  Slots slots;
  std::copy(on_handles.begin(), on_handles.end(), slots.begin());
  for (int k = 0; k < 4; ++k) slots[handle::count + k] = on_net[inner_poles[k]];
  return slots;
}

using PatchMatrices = std::array<FullPatches, 25>;

FAIRSHELL_VECTORISED void sum_patch_matrices(const QuadPoles& poles, const QuadFrame& frame,
                                             PatchMatrices& matrices) {
  const QuarticTable& table = quartic_table();
  const std::array<double, 3> weights = component_weights(frame);
  matrices = {};
  for_each_sample(poles, frame, [&](const SurfaceSample& sample) {
    std::array<FullPatches, 3> rows{};
    for (int k = 0; k < 3; ++k) add_pole_weights(table, sample, sample.hessian[k], rows[k]);
    const Lanes weight = weight_of(sample);
    for (int a = 0; a < 25; ++a) {
      const auto factor = [&](int k) { return weights[k] * weight * rows[k][a]; };
      const LaneTensor factors{factor(0), factor(1), factor(2)};
      for (int b = 0; b <= a; ++b) {
        matrices[a][b] +=
            factors[0] * rows[0][b] + factors[1] * rows[1][b] + factors[2] * rows[2][b];
      }
    }
  });
  for (int a = 0; a < 25; ++a) {
    for (int b = 0; b < a; ++b) matrices[b][a] = matrices[a][b];
  }
}

}  // namespace

/// The rows up to and including their diagonal slot. Inner rows are divided by their pivots, and
/// are zero from the diagonal on.
struct CovariantEnergy::Element {
  static constexpr int start_of(int r) { return (r / 4 + 1) * (2 * (r / 4) + r % 4); }
  Lanes* row(int r) { return &entries[start_of(r)]; }
  const Lanes* row(int r) const { return &entries[start_of(r)]; }
  double at(int r, int c) const { return r >= c ? row(r)[c / 4][c % 4] : row(c)[r / 4][r % 4]; }

  std::array<Lanes, 2 * slot_count*(slot_count + 1)> entries;
  std::array<double, 16> pivots;
  /// The excess of each inner pole, were those before it and the handles right.
  std::array<Vector, 16> inner_excess;
};

namespace {

using Element = CovariantEnergy::Element;

FAIRSHELL_VECTORISED void pull_back_matrices(const PatchMatrices& matrices, const Phis& phi,
                                             Element& element) {
  std::array<FullPatches, row_count> columns;
  for (int lane = 0; lane < 4; ++lane) {
    Lanes only{};
    only.set(lane, 1);
    for (int pole = 0; pole < 25; ++pole) {
      FullPatches row;
      for (int k = 0; k < 25; ++k) row[k] = only * matrices[pole][k];
      const Slots slots = pull_back(row, phi);
#pragma GCC unroll 4
      for (int r = 0; r < row_count; ++r) columns[r][pole].set(lane, slots[r / 4][r % 4]);
    }
  }
  for (int r = 0; r < row_count; ++r) {
    std::copy_n(pull_back(columns[r], phi).begin(), r / 4 + 1, element.row(r));
  }
}

FAIRSHELL_VECTORISED void eliminate_interior(Element& element) {
  for (int p = row_count - 1; p >= first_inner_row; --p) {
    Lanes* pivot_row = element.row(p);
    const double pivot = element.pivots[p - first_inner_row] = element.at(p, p);
    for (int lane = p % 4; lane < 4; ++lane) pivot_row[p / 4].set(lane, 0);
    for (int slot = 0; slot <= p / 4; ++slot) pivot_row[slot] = 1 / pivot * pivot_row[slot];
    for (int r = 0; r < p; ++r) {
      const double factor = pivot * pivot_row[r / 4][r % 4];
      Lanes* row = element.row(r);
      for (int slot = 0; slot <= r / 4; ++slot) row[slot] -= factor * pivot_row[slot];
    }
  }
}

// The Hessian of the reference itself is its curvature times its normal.
FAIRSHELL_VECTORISED void find_force(const QuadPoles& poles, const QuadFrame& frame,
                                     const LaneTensor& target, const Phis& phi, Element& element,
                                     QuadHandles& force) {
  const QuarticTable& table = quartic_table();
  const std::array<double, 3> weights = component_weights(frame);
  std::array<FullPatches, 3> on_poles{};
  for_each_sample(poles, frame, [&](const SurfaceSample& sample) {
    DerivativeWeights moment{};
    for (int k = 0; k < 3; ++k) {
      const Lanes excess = sample.curvature[k] - 1 / sample.radius * sample.blend(target[k]);
      add_scaled(weights[k] * weight_of(sample) * excess, sample.hessian[k], moment);
    }
    FullPatches sizes{};
    add_pole_weights(table, sample, moment, sizes);
    for (int k = 0; k < 25; ++k) {
      on_poles[0][k] += sizes[k] * sample.normal.x;
      on_poles[1][k] += sizes[k] * sample.normal.y;
      on_poles[2][k] += sizes[k] * sample.normal.z;
    }
  });

  for (int c = 0; c < 3; ++c) {
    Slots slots = pull_back(on_poles[c], phi);
    for (int p = row_count - 1; p >= first_inner_row; --p) {
      const double on_pole = slots[p / 4][p % 4];
      element.inner_excess[p - first_inner_row][c] = on_pole / element.pivots[p - first_inner_row];
      for (int slot = 0; slot <= p / 4; ++slot) slots[slot] -= on_pole * element.row(p)[slot];
    }
    std::copy_n(slots.begin(), handle::count, force[c].begin());
  }
}

FAIRSHELL_VECTORISED void multiply_handles(const Element& element, const QuadHandles& change,
                                           QuadHandles& force) {
  for (int c = 0; c < 3; ++c) {
    const Handles& x = change[c];
    Handles& y = force[c];
    for (int a = 0; a < handle::count; ++a) {
      const std::array rows{element.row(4 * a), element.row(4 * a + 1), element.row(4 * a + 2),
                            element.row(4 * a + 3)};
      const std::array own{lanes(x[a][0]), lanes(x[a][1]), lanes(x[a][2]), lanes(x[a][3])};
      const auto column = [&](int b) {
        return (own[0] * rows[0][b] + own[1] * rows[1][b]) +
               (own[2] * rows[2][b] + own[3] * rows[3][b]);
      };
      std::array<Lanes, 4> sums{};
      for (int b = 0; b < a; ++b) {
        y[b] += column(b);
#pragma GCC unroll 4
        for (int k = 0; k < 4; ++k) sums[k] += rows[k][b] * x[b];
      }
      y[a] = column(a) + lanes(sums[0].sum(), sums[1].sum(), sums[2].sum(), sums[3].sum());
    }
  }
}

}  // namespace

// Left uninitialised, so that the pages are first touched by all threads and not by one.
CovariantEnergy::CovariantEnergy(int quad_count) : elements_(new Element[quad_count]) {}

CovariantEnergy::~CovariantEnergy() = default;

void CovariantEnergy::assemble(int quad, const QuadMap& map, const QuadPoles& poles,
                               const QuadFrame& frame) {
  PatchMatrices matrices;
  sum_patch_matrices(poles, frame, matrices);
  pull_back_matrices(matrices, map.phis(), elements_[quad]);
  eliminate_interior(elements_[quad]);
}

void CovariantEnergy::force_on(int quad, const QuadMap& map, const QuadPoles& poles,
                               const QuadFrame& frame, const LaneTensor& target,
                               QuadHandles& force) {
  find_force(poles, frame, target, map.phis(), elements_[quad], force);
}

std::array<Vector, 16> CovariantEnergy::interior_excess(int quad, const QuadHandles& excess) const {
  const Element& element = elements_[quad];
  std::array<Vector, 16> result;
  for (int c = 0; c < 3; ++c) {
    Slots slots{};
    std::copy(excess[c].begin(), excess[c].end(), slots.begin());
    for (int p = first_inner_row; p < row_count; ++p) {
      Lanes known{};
      for (int slot = 0; slot <= p / 4; ++slot) known += element.row(p)[slot] * slots[slot];
      const double of_pole = element.inner_excess[p - first_inner_row][c] - known.sum();
      slots[p / 4].set(p % 4, of_pole);
      result[4 * (p % 4) + p / 4 - handle::count][c] = of_pole - excess[c][handle::position][p % 4];
    }
  }
  return result;
}

void CovariantEnergy::apply(int quad, const QuadMap& /*map*/, const QuadHandles& change,
                            QuadHandles& force) const {
  multiply_handles(elements_[quad], change, force);
}

CornerStiffness CovariantEnergy::corner_stiffness(int quad, int corner) const {
  CornerStiffness block;
  for (int a = 0; a < handle::near; ++a) {
    for (int b = 0; b < handle::near; ++b) {
      block(a, b) = elements_[quad].at(4 * a + corner, 4 * b + corner);
    }
  }
  return block;
}

SideStiffness CovariantEnergy::side_stiffness(int quad, int side) const {
  const int near = 4 * (handle::near + outgoing_axis(side));
  const int far = 4 * (handle::far + outgoing_axis(side));
  const int end = (side + 1) % 4;
  const std::array rows{near + side, far + side, far + end, near + end};
  SideStiffness block;
  for (int a = 0; a < 4; ++a) {
    for (int b = 0; b < 4; ++b) block(a, b) = elements_[quad].at(rows[a], rows[b]);
  }
  return block;
}

}  // namespace fairshell::g1
