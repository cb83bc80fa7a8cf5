// One step of the exact scheme solves E p = f on the finer grid, where f holds the coarse grid's
// forces at the old knots and nothing at the new ones. Bicubic subdivision is near the answer, so
// conjugate gradients, preconditioned by multigrid, seek only the difference. E cannot see planes;
// the one that restores the three moments is added last.
#include "fairshell/methods/thin_plate/exact_scheme.hpp"

#include <array>
#include <cmath>

#include "fairshell/methods/thin_plate/energy.hpp"
#include "fairshell/methods/thin_plate/multigrid.hpp"

namespace fairshell::thin_plate {
namespace {

/// Of the largest height: the rounding error in the force at one knot, which sums 13 terms.
constexpr double force_rounding = 1e-14;

/// The means of a knot's hat function over [-1, 1], alone and times the parameter.
std::array<double, 2> hat_moments(Eigen::Index index, Eigen::Index count) {
  const double cell = 2.0 / static_cast<double>(count - 1);
  const double t = knot_parameter(index, count);
  if (index > 0 && index < count - 1) return {cell / 2, t * cell / 2};
  return {cell / 4, t * (1 - cell / 3) * cell / 4};
}

}  // namespace

Eigen::Vector3d moments(const Grid& grid) {
  Eigen::Vector3d means = Eigen::Vector3d::Zero();
  for (Eigen::Index j = 0; j < grid.cols(); ++j) {
    double mean = 0;
    double mean_times_u = 0;
    for (Eigen::Index i = 0; i < grid.rows(); ++i) {
      const auto [hat, hat_times_u] = hat_moments(i, grid.rows());
      mean += hat * grid(i, j);
      mean_times_u += hat_times_u * grid(i, j);
    }
    const auto [hat, hat_times_v] = hat_moments(j, grid.cols());
    means += Eigen::Vector3d(mean * hat, mean_times_u * hat, mean * hat_times_v);
  }
  return means;
}

Grid subdivide_exactly(const Grid& control, double precision, const Progress& progress) {
  Grid fine = refined_spline(control);
  Grid forces = -knot_energies(fine);
  set_old_knots(forces, old_knots(forces) + knot_energies(control) / energy_per_level);

  StoppingRule stop;
  stop.reduction = precision;
  stop.floor =
      force_rounding * largest_magnitude(control) * std::sqrt(static_cast<double>(fine.size()));
  const IterativeSolution change = conjugate_gradients(
      energy_map(fine.rows(), fine.cols()), multigrid(Grid::Zero(fine.rows(), fine.cols())),
      as_vector(forces), stop, progress);
  if (!change.converged) {
    throw Error(ErrorCode::solver_failed, "the exact scheme did not converge; try the local one");
  }
  as_vector(fine) += change.x;
  // The means of u² and v² are a third.
  const Eigen::Vector3d lost = moments(control) - moments(fine);
  add_plane(fine, {lost[0], 3 * lost[1], 3 * lost[2]});
  return fine;
}

}  // namespace fairshell::thin_plate
