// A hierarchical B-spline fit to what the main spline missed. Each level takes the knots within a
// few cells of the samples still missed, holds all others at zero, and finds the plate of least
// energy through those misses. Samples that are crowded even there pull by springs, and pass what
// is left to the next level, whose cells are half as wide.
#include "fairshell/methods/thin_plate/details.hpp"

#include "fairshell/methods/thin_plate/energy.hpp"
#include "fairshell/methods/thin_plate/sample_constraints.hpp"
#include "fairshell/numerics/sparse_algebra.hpp"

namespace fairshell::thin_plate {
namespace {

/// In cells. Room for a detail to die away smoothly, while staying local.
constexpr int detail_margin = 3;
/// Of the residual. The samples are met at any value; only the fairness between them depends on it.
constexpr double detail_reduction = 1e-4;

/// The energy of a plate that is held at zero on all other knots.
SparseMatrix clamped_energy(const KnotSet& knots, const Elasticity& elasticity) {
  constexpr int width = 5;
  const SparseMatrix masks = energy_matrix(width, width, elasticity);
  SparseMatrix energy(knots.count(), knots.count());
  for (int row = 0; row < knots.count(); ++row) {
    const Knot knot = knots.knots()[row];
    energy.startVec(row);
    for (SparseMatrix::InnerIterator entry(masks, width * width / 2); entry; ++entry) {
      const int column = knots.index(
          {knot.i + entry.col() % width - width / 2, knot.j + entry.col() / width - width / 2});
      if (column >= 0) energy.insertBack(row, column) = entry.value();
    }
  }
  energy.finalize();
  return energy;
}

/// The set is a union of squares, so it reaches a sample's 4 x 4 knots only at a corner of them.
bool bears_on(const KnotSet& knots, const Place& place) {
  const Knot cell = cell_of(place);
  for (const int j : {-1, 2}) {
    for (const int i : {-1, 2}) {
      if (knots.index({cell.i + i, cell.j + j}) >= 0) return true;
    }
  }
  return false;
}

Detail fit_detail(const Places& places, Eigen::VectorXd& misses, KnotSet knots,
                  const DetailOptions& options, const Progress& progress) {
  std::vector<int> samples;
  for (int k = 0; k < misses.size(); ++k) {
    if (bears_on(knots, places[k])) samples.push_back(k);
  }
  const Places near = chosen(places, samples);
  const SparseMatrix rows = spline_rows(near, knots);
  // Samples at the rim are met already, and have too little hold to mend their rounding errors.
  Eigen::VectorXd heights(rows.rows());
  for (int k = 0; k < rows.rows(); ++k) {
    const int knots_felt = rows.outerIndexPtr()[k + 1] - rows.outerIndexPtr()[k];
    heights[k] = knots_felt < 16 ? 0 : misses[samples[k]];
  }

  Eigen::VectorXd stiffness = interpolating_stiffness(near);
  if (options.tension > resolved_tension)
    soften_steep_pairs(near, heights, options.steepest, stiffness);
  const SampleConstraints constraints(near, rows, stiffness);
  const SparseMatrix energy = clamped_energy(knots, Elasticity::in_tension(options.tension));
  Eigen::VectorXd inverse_diagonal(knots.count());
  for (int k = 0; k < knots.count(); ++k) {
    inverse_diagonal[k] = 1 / (energy.coeff(k, k) + constraints.knot_springs()[k]);
  }
  StoppingRule stop;
  stop.reduction = detail_reduction;
  const LinearMap forces = [&](const auto& x, auto& y) { y = apply_rows(energy, x); };
  const LinearMap jacobi = [&](const auto& x, auto& y) { y = inverse_diagonal.cwiseProduct(x); };
  Eigen::VectorXd plate = constraints.minimise(heights, forces, jacobi, stop, progress).x;
  const Eigen::VectorXd met = constraints.heights_of(plate);
  for (int k = 0; k < met.size(); ++k) misses[samples[k]] -= met[k];
  return {std::move(knots), std::move(plate)};
}

}  // namespace

std::vector<Detail> fit_details(Places places, Eigen::VectorXd& misses, DetailOptions options,
                                const Progress& progress) {
  std::vector<Detail> details;
  for (int level = 0; level < options.max_levels; ++level) {
    Places missed;
    for (int k = 0; k < misses.size(); ++k) {
      if (std::abs(misses[k]) > options.precision) missed.push_back(places[k]);
    }
    if (missed.empty()) break;
    const int margin = level == 0 ? options.first_margin : detail_margin;
    const Progress share = progress.part(level / (level + 2.0), (level + 1) / (level + 3.0));
    details.push_back(margin > 0
                          ? fit_detail(places, misses, knots_round(missed, margin), options, share)
                          : Detail{});
    places = subdivided(std::move(places), 1);
    options.tension /= energy_per_level;
  }
  return details;
}

}  // namespace fairshell::thin_plate
