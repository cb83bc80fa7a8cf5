// Minimises a plate's energy subject to its samples. Each sample is one linear condition on the 16
// spline coefficients round it. Rigid samples are met exactly: the search starts from the least
// plate through them, and conjugate gradients run in the null space of their conditions. The others
// add a quadratic penalty, a spring.
//
// The projection needs conditions that are far from dependent. So the second of a close pair is
// restated as the slope between the two, and samples too crowded for the grid get springs. Finer
// knots meet those later (details.hpp).
#include "fairshell/methods/thin_plate/sample_constraints.hpp"

#include <random>

#include "fairshell/numerics/sparse_algebra.hpp"
#include "fairshell/support/assert.hpp"

namespace fairshell::thin_plate {
namespace {

/// In cells. The rows of two samples this close are nearly equal.
constexpr double close_pair = 0.125;
/// Rows that differ by less are the same but for rounding, and give no slope.
constexpr double coincident_rows = 1e-14;
/// In cells, along u and along v. Samples further apart have enough coefficients of their own.
constexpr double near_neighbour = 1.25;
/// In a cell, and in the squares of 9 and 25 cells round it. A spline has one coefficient to a
/// cell, so more are not worth a closer look.
constexpr std::array<int, 3> most_samples_within = {4, 10, 17};
/// Combinations of conditions that are shorter than the root of this count as dependent: meeting
/// them would take swings some 300 times the heights.
constexpr double probe_damping = 1e-5;
/// Of a random right side of about 1. An independent condition leaves only about the damping.
constexpr double most_unmet = 0.02;

/// For all samples of one cell together. A knot has a stiffness of 20 from the plate itself.
constexpr double firm_spring = 100;
constexpr double firmest_spring = 1000;

/// What the preconditioner puts in the place of a rigid sample.
constexpr double rigid_stand_in = 30;

/// The length of a row, or of its difference from another if `other` is one.
double row_distance(const SparseMatrix& rows, int row, int other) {
  SparseMatrix::InnerIterator a(rows, row);
  double sum = 0;
  const auto add = [&](double difference) { sum += difference * difference; };
  if (other >= 0) {
    for (SparseMatrix::InnerIterator b(rows, other); b; ++b) {
      for (; a && a.index() < b.index(); ++a) add(a.value());
      const bool shared = a && a.index() == b.index();
      add((shared ? a.value() : 0) - b.value());
      if (shared) ++a;
    }
  }
  for (; a; ++a) add(a.value());
  return std::sqrt(sum);
}

/// Conditions of unit length on the chosen samples, as combinations of their heights: each one's
/// own, or the slope from an earlier one close by. Also names the sample of each condition.
std::pair<SparseMatrix, std::vector<int>> well_scaled_conditions(const Places& places,
                                                                 const SparseMatrix& rows,
                                                                 const Eigen::VectorXd& stiffness) {
  const Buckets buckets(places);
  Triplets entries;
  std::vector<int> samples;
  for (int k = 0; k < rows.rows(); ++k) {
    if (stiffness[k] != rigid) continue;
    int partner = -1;
    double nearest = close_pair;
    buckets.visit(cell_of(places[k]), 1, [&](int other) {
      const double distance = (places[other] - places[k]).norm();
      if (other >= k || stiffness[other] != rigid || distance >= nearest) return;
      nearest = distance;
      partner = other;
    });
    const double length = row_distance(rows, k, partner);
    if (length < coincident_rows) continue;
    entries.emplace_back(samples.size(), k, 1 / length);
    if (partner >= 0) entries.emplace_back(samples.size(), partner, -1 / length);
    samples.push_back(k);
  }
  return {sparse_matrix(static_cast<int>(samples.size()), static_cast<int>(rows.rows()), entries),
          samples};
}

bool plainly_crowded(const Buckets& buckets, Knot cell) {
  for (int radius = 0; radius < 3; ++radius) {
    if (buckets.count(cell, radius) > most_samples_within[radius]) return true;
  }
  return false;
}

/// The samples whose conditions all but depend on one another. Random right sides show them: a
/// slightly damped solve meets all the other conditions.
std::vector<int> nearly_dependent(const Places& places) {
  const SparseMatrix rows = spline_rows(places, knots_round(places));
  const auto [to_conditions, samples] =
      well_scaled_conditions(places, rows, Eigen::VectorXd::Constant(rows.rows(), rigid));
  std::mt19937 random(1);
  Eigen::VectorXd probe(to_conditions.rows());
  for (double& side : probe) side = 4 * std::ldexp(random(), -32) - 2;

  const ConstraintProjection damped(sparse_product(to_conditions, rows), {0, probe_damping});
  const Eigen::VectorXd unmet = probe_damping * damped.multipliers(probe);
  std::vector<int> dependent;
  for (int k = 0; k < unmet.size(); ++k) {
    if (std::abs(unmet[k]) > most_unmet) dependent.push_back(samples[k]);
  }
  return dependent;
}

double firm_share(const Buckets& buckets, const Place& place) {
  return firm_spring / buckets.count(cell_of(place), 0);
}

bool has_near_neighbour(const Places& places, const Buckets& buckets, int k) {
  int near = 0;
  buckets.visit(cell_of(places[k]), 2, [&](int other) {
    near += (places[other] - places[k]).lpNorm<Eigen::Infinity>() < near_neighbour ? 1 : 0;
  });
  return near > 1;
}

}  // namespace

SampleConstraints::SampleConstraints(const Places& places, SparseMatrix rows,
                                     const Eigen::VectorXd& stiffness)
    : to_conditions_(well_scaled_conditions(places, rows, stiffness).first),
      conditions_(sparse_product(to_conditions_, rows), {0, dependent_rows_shift}) {
  rows_.swap(rows);
  FAIRSHELL_ASSERT(rows_.rows() == stiffness.size());

  Triplets roots;
  Eigen::VectorXd finite = stiffness;
  for (int k = 0; k < stiffness.size(); ++k) {
    if (stiffness[k] == rigid) {
      finite[k] = rigid_stand_in;
    } else {
      roots.emplace_back(roots.size(), k, std::sqrt(stiffness[k]));
    }
  }
  to_springs_ =
      sparse_matrix(static_cast<int>(roots.size()), static_cast<int>(places.size()), roots);
  springs_ = sparse_product(to_springs_, rows_);
  knot_springs_ = combine_rows(rows_, finite);
}

Eigen::VectorXd SampleConstraints::heights_of(const Eigen::VectorXd& plate) const {
  return apply_rows(rows_, plate);
}

Eigen::VectorXd SampleConstraints::least_change(const Eigen::VectorXd& heights) const {
  const Eigen::VectorXd sides = apply_rows(to_conditions_, heights);
  Eigen::VectorXd change = conditions_.least_change(sides);
  // A second round makes up for the shift in the factors.
  change += conditions_.least_change(sides - apply_rows(conditions_.rows(), change));
  return change;
}

IterativeSolution SampleConstraints::minimise(const Eigen::VectorXd& heights,
                                              const LinearMap& energy,
                                              const LinearMap& preconditioner,
                                              const StoppingRule& stop,
                                              const Progress& progress) const {
  const LinearMap forces = [&](const Eigen::VectorXd& plate, Eigen::VectorXd& result) {
    energy(plate, result);
    add_rows(springs_, apply_rows(springs_, plate), 1, result);
    conditions_.project(result);
  };
  const LinearMap step = [&](const Eigen::VectorXd& force, Eigen::VectorXd& result) {
    preconditioner(force, result);
    conditions_.project(result);
  };

  const Eigen::VectorXd start = least_change(heights);
  Eigen::VectorXd unbalanced(start.size());
  energy(start, unbalanced);
  unbalanced =
      combine_rows(springs_, apply_rows(to_springs_, heights) - apply_rows(springs_, start)) -
      unbalanced;
  conditions_.project(unbalanced);

  IterativeSolution plate = conjugate_gradients(forces, step, unbalanced, stop, progress);
  plate.x += start;
  plate.x += least_change(heights - heights_of(plate.x));
  return plate;
}

Eigen::VectorXd interpolating_stiffness(const Places& places) {
  const Buckets buckets(places);
  const int count = static_cast<int>(places.size());
  Eigen::VectorXd stiffness = Eigen::VectorXd::Constant(count, rigid);
  const auto soften = [&](int k) { stiffness[k] = firm_share(buckets, places[k]); };

  std::vector<int> doubtful;
  for (int k = 0; k < count; ++k) {
    if (plainly_crowded(buckets, cell_of(places[k]))) {
      soften(k);
    } else if (has_near_neighbour(places, buckets, k)) {
      doubtful.push_back(k);
    }
  }
  while (!doubtful.empty()) {
    const std::vector<int> dependent = nearly_dependent(chosen(places, doubtful));
    if (dependent.empty()) break;
    for (const int k : dependent) soften(doubtful[k]);
    const auto softened = [&](int k) { return stiffness[k] != rigid; };
    doubtful.erase(std::remove_if(doubtful.begin(), doubtful.end(), softened), doubtful.end());
  }
  return stiffness;
}

bool soften_close_samples(const Places& places, const std::vector<int>& samples,
                          Eigen::VectorXd& stiffness) {
  if (samples.empty()) return false;
  const Buckets buckets(places);
  bool softened = false;
  for (const int k : samples) {
    if (!has_near_neighbour(places, buckets, k)) continue;
    stiffness[k] = firm_share(buckets, places[k]);
    softened = true;
  }
  return softened;
}

void soften_steep_pairs(const Places& places, const Eigen::VectorXd& heights, double steepest,
                        Eigen::VectorXd& stiffness) {
  const Buckets buckets(places);
  for (int k = 0; k < heights.size(); ++k) {
    if (stiffness[k] != rigid) continue;
    buckets.visit(cell_of(places[k]), 1, [&](int other) {
      const double distance = (places[other] - places[k]).norm();
      if (distance >= 1 || std::abs(heights[other] - heights[k]) <= steepest * distance) return;
      stiffness[k] = firm_share(buckets, places[k]);
    });
  }
}

Eigen::VectorXd smoothing_stiffness(const Places& places, double stiffness) {
  const Buckets buckets(places);
  Eigen::VectorXd shares(places.size());
  for (int k = 0; k < shares.size(); ++k) {
    shares[k] = std::min(stiffness, firmest_spring / buckets.count(cell_of(places[k]), 0));
  }
  return shares;
}

}  // namespace fairshell::thin_plate
