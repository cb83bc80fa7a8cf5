#include "fairshell/methods/thin_plate/ties.hpp"

#include <random>

namespace fairshell::thin_plate {
namespace {

/// In cells. The rows of two samples this close are nearly equal.
constexpr double close_pair = 0.125;

/// For all samples of one cell together. A knot has a stiffness of 20 from the plate itself.
constexpr double firm_spring = 100;
constexpr double firmest_spring = 1000;

/// What the preconditioner puts in the place of a rigid sample.
constexpr double rigid_stand_in = 30;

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
    const double length =
        partner < 0 ? rows.row(k).norm() : (rows.row(k) - rows.row(partner)).norm();
    if (length < 1e-14) continue;
    entries.emplace_back(samples.size(), k, 1 / length);
    if (partner >= 0) entries.emplace_back(samples.size(), partner, -1 / length);
    samples.push_back(k);
  }
  return {sparse_matrix(static_cast<int>(samples.size()), static_cast<int>(rows.rows()), entries),
          samples};
}

SparseMatrix gram_matrix(const SparseMatrix& rows) {
  return rows * SparseMatrix(rows.transpose());
}

/// Too many to be worth a closer look, in the cell or in the squares of 9 and 25 cells round it.
bool plainly_crowded(const Buckets& buckets, Knot cell) {
  return buckets.count(cell, 0) > 4 || buckets.count(cell, 1) > 10 || buckets.count(cell, 2) > 17;
}

/// The samples whose conditions all but depend on one another. Random right sides show them: a
/// slightly damped solve meets all the other conditions.
std::vector<int> nearly_dependent(const Places& places) {
  constexpr double damping = 1e-5;
  const SparseMatrix rows = spline_rows(places, knots_round(places));
  const auto [to_conditions, samples] =
      well_scaled_conditions(places, rows, Eigen::VectorXd::Constant(rows.rows(), rigid));
  std::mt19937 random(1);
  Eigen::VectorXd probe(to_conditions.rows());
  for (double& side : probe) side = 4 * std::ldexp(random(), -32) - 2;

  const Eigen::VectorXd unmet =
      damping * Cholesky(gram_matrix(to_conditions * rows), {0, damping}).solve(probe);
  std::vector<int> dependent;
  for (int k = 0; k < unmet.size(); ++k) {
    if (std::abs(unmet[k]) > 0.02) dependent.push_back(samples[k]);
  }
  return dependent;
}

double firm_share(const Buckets& buckets, const Place& place) {
  return firm_spring / buckets.count(cell_of(place), 0);
}

bool has_near_neighbour(const Places& places, const Buckets& buckets, int k) {
  int near = 0;
  buckets.visit(cell_of(places[k]), 2, [&](int other) {
    near += (places[other] - places[k]).lpNorm<Eigen::Infinity>() < 1.25 ? 1 : 0;
  });
  return near > 1;
}

}  // namespace

Ties::Ties(const Places& places, SparseMatrix rows, const Eigen::VectorXd& stiffness) {
  rows_.swap(rows);
  to_conditions_ = well_scaled_conditions(places, rows_, stiffness).first;
  conditions_ = to_conditions_ * rows_;
  gram_ = Cholesky(gram_matrix(conditions_), {0, 1e-13});

  Triplets roots;
  for (int k = 0; k < stiffness.size(); ++k) {
    if (stiffness[k] != rigid) roots.emplace_back(roots.size(), k, std::sqrt(stiffness[k]));
  }
  to_springs_ =
      sparse_matrix(static_cast<int>(roots.size()), static_cast<int>(places.size()), roots);
  springs_ = to_springs_ * rows_;
  const Eigen::VectorXd finite = (stiffness.array() == rigid).select(rigid_stand_in, stiffness);
  knot_springs_ = rows_.transpose() * finite;
}

Eigen::VectorXd Ties::least_change(const Eigen::VectorXd& heights) const {
  const Eigen::VectorXd sides = to_conditions_ * heights;
  Eigen::VectorXd change = conditions_.transpose() * gram_.solve(sides);
  // A second round makes up for the shift in the factors.
  change += conditions_.transpose() * gram_.solve(sides - conditions_ * change);
  return change;
}

void Ties::project(Eigen::VectorXd& plate) const {
  plate.noalias() -= conditions_.transpose() * gram_.solve(conditions_ * plate);
}

IterativeSolution Ties::settle(const Eigen::VectorXd& heights, const LinearMap& energy,
                               const LinearMap& preconditioner, const StoppingRule& stop,
                               const Progress& progress) const {
  const LinearMap forces = [&](const Eigen::VectorXd& plate, Eigen::VectorXd& result) {
    energy(plate, result);
    result.noalias() += springs_.transpose() * (springs_ * plate);
    project(result);
  };
  const LinearMap step = [&](const Eigen::VectorXd& force, Eigen::VectorXd& result) {
    preconditioner(force, result);
    project(result);
  };

  const Eigen::VectorXd start = least_change(heights);
  Eigen::VectorXd unbalanced(start.size());
  energy(start, unbalanced);
  unbalanced = springs_.transpose() * (to_springs_ * heights - springs_ * start) - unbalanced;
  project(unbalanced);

  IterativeSolution plate = conjugate_gradients(forces, step, unbalanced, stop, progress);
  plate.x += start;
  plate.x += least_change(heights - heights_of(plate.x));
  return plate;
}

Eigen::VectorXd interpolating_stiffness(const Places& places) {
  const Buckets buckets(places);
  const int count = static_cast<int>(places.size());
  Eigen::VectorXd stiffness = Eigen::VectorXd::Constant(count, rigid);
  const auto loosen = [&](int k) { stiffness[k] = firm_share(buckets, places[k]); };

  std::vector<int> doubtful;
  for (int k = 0; k < count; ++k) {
    if (plainly_crowded(buckets, cell_of(places[k]))) {
      loosen(k);
    } else if (has_near_neighbour(places, buckets, k)) {
      doubtful.push_back(k);
    }
  }
  while (!doubtful.empty()) {
    const std::vector<int> dependent = nearly_dependent(chosen(places, doubtful));
    if (dependent.empty()) break;
    for (const int k : dependent) loosen(doubtful[k]);
    const auto loosened = [&](int k) { return stiffness[k] != rigid; };
    doubtful.erase(std::remove_if(doubtful.begin(), doubtful.end(), loosened), doubtful.end());
  }
  return stiffness;
}

bool loosen_close_samples(const Places& places, const std::vector<int>& samples,
                          Eigen::VectorXd& stiffness) {
  if (samples.empty()) return false;
  const Buckets buckets(places);
  bool loosened = false;
  for (const int k : samples) {
    if (!has_near_neighbour(places, buckets, k)) continue;
    stiffness[k] = firm_share(buckets, places[k]);
    loosened = true;
  }
  return loosened;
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
