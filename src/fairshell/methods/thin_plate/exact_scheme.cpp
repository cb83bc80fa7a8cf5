#include "fairshell/methods/thin_plate/exact_scheme.hpp"

#include <cmath>

#include "fairshell/methods/thin_plate/energy.hpp"
#include "fairshell/methods/thin_plate/multigrid.hpp"

namespace fairshell::thin_plate {
namespace {

Eigen::ArrayXd knot_parameters(Eigen::Index count) {
  return Eigen::ArrayXd::LinSpaced(count, -1, 1);
}

/// The means of each hat function over [-1, 1], alone and times the parameter.
Eigen::MatrixX2d hat_moments(Eigen::Index count) {
  const double cell = 2.0 / static_cast<double>(count - 1);
  Eigen::MatrixX2d means(count, 2);
  means.col(0).setOnes();
  means.col(1) = knot_parameters(count);
  means.row(0) << 0.5, (cell / 3 - 1) / 2;
  means.row(count - 1) << 0.5, (1 - cell / 3) / 2;
  return means * (cell / 2);
}

/// Adds the plane that has these moments.
void add_plane(Grid& grid, const Eigen::Vector3d& means) {
  grid.colwise() += means[0] + 3 * means[1] * knot_parameters(grid.rows());
  grid.rowwise() += 3 * means[2] * knot_parameters(grid.cols()).transpose();
}

}  // namespace

Eigen::Vector3d moments(const Grid& grid) {
  const Eigen::MatrixX2d along_v = grid.matrix().lazyProduct(hat_moments(grid.cols()));
  const Eigen::Matrix2d means = hat_moments(grid.rows()).transpose().lazyProduct(along_v);
  return {means(0, 0), means(1, 0), means(0, 1)};
}

Grid subdivide_exactly(const Grid& control, double precision, const Progress& progress) {
  Grid fine = refined_spline(control);
  Grid forces = -knot_energies(fine);
  old_knots(forces) += knot_energies(control) / energy_per_level;

  StoppingRule stop;
  stop.reduction = precision;
  stop.floor = 1e-14 * control.abs().maxCoeff() * std::sqrt(static_cast<double>(fine.size()));
  const IterativeSolution change = conjugate_gradients(
      energy_map(fine.rows(), fine.cols()), multigrid(Grid::Zero(fine.rows(), fine.cols())),
      forces.reshaped(), stop, progress);
  if (!change.converged) {
    throw Error(ErrorCode::solver_failed, "the exact scheme did not converge; try the local one");
  }
  fine.reshaped() += change.x.array();
  add_plane(fine, moments(control) - moments(fine));
  return fine;
}

}  // namespace fairshell::thin_plate
