#include "fairshell/methods/thin_plate/multigrid.hpp"

#include <array>
#include <memory>

#include "fairshell/methods/thin_plate/energy.hpp"
#include "fairshell/numerics/cholesky.hpp"

namespace fairshell::thin_plate {
namespace {

/// A grid this small or this narrow is solved directly, which still takes linear time.
constexpr int small_grid = 150;
constexpr int narrow_grid = 3;

/// No row of E sums to more in absolute value, half that on the boundary, a quarter at a corner.
constexpr double energy_bound = 64;

/// The reciprocals of the Chebyshev points of [1/16, 1], where E has the waves that the next
/// coarser grid cannot hold.
constexpr std::array<double, 3> damping_steps = {1.067, 1.882, 7.981};

/// Subtracts the plane of least squares.
void remove_plane(Grid& grid) {
  const Eigen::ArrayXd u = Eigen::ArrayXd::LinSpaced(grid.rows(), -1, 1);
  const Eigen::ArrayXd v = Eigen::ArrayXd::LinSpaced(grid.cols(), -1, 1);
  const Eigen::ArrayXd along_u = grid.rowwise().mean();
  const Eigen::ArrayXd along_v = grid.colwise().mean().transpose();
  grid.colwise() -= along_u.mean() + (u * along_u).sum() / u.square().sum() * u;
  grid.rowwise() -= ((v * along_v).sum() / v.square().sum() * v).transpose();
}

class VCycle {
 public:
  explicit VCycle(Grid springs)
      : springs_(std::move(springs)),
        heights_(springs_.rows(), springs_.cols()),
        spare_(springs_.rows(), springs_.cols()) {
    const int rows = static_cast<int>(springs_.rows());
    const int columns = static_cast<int>(springs_.cols());
    if (rows * columns <= small_grid || std::min(rows, columns) <= narrow_grid) {
      SparseMatrix matrix = energy_matrix(rows, columns);
      matrix.diagonal() += springs_.reshaped().matrix();
      direct_ = Cholesky(matrix, {0, 1e-12});
      is_free_ = springs_.isZero(0);
      return;
    }
    compliance_ = Grid::Constant(rows, columns, energy_bound);
    for (const int i : {0, rows - 1}) compliance_.row(i) /= 2;
    for (const int j : {0, columns - 1}) compliance_.col(j) /= 2;
    compliance_ = (compliance_ + springs_).inverse();
    coarser_ = std::make_unique<VCycle>(energy_per_level * gathered(springs_));
  }

  /// The result lasts until the next call.
  const Grid& solve(const GridView& forces) {
    if (!coarser_) {
      solve_directly(forces);
      return heights_;
    }
    heights_ = damping_steps[0] * compliance_ * forces;
    for (std::size_t k = 1; k < damping_steps.size(); ++k) damp(forces, damping_steps[k]);
    for_columns(forces.rows(), forces.cols(), [&](int j) {
      spare_.col(j) = energy_per_level * (forces.col(j) - energy_column(heights_, j) -
                                          springs_.col(j) * heights_.col(j));
    });
    add_refined_spline(coarser_->solve(gathered(spare_)), heights_);
    for (const double step : damping_steps) damp(forces, step);
    return heights_;
  }

 private:
  // A free plate would run away under the least rounding error in the balance of its forces.
  void solve_directly(const GridView& forces) {
    spare_ = forces;
    if (is_free_) remove_plane(spare_);
    heights_.reshaped() = direct_.solve(spare_.reshaped().matrix());
    if (is_free_) remove_plane(heights_);
  }

  void damp(const GridView& forces, double step) {
    for_columns(forces.rows(), forces.cols(), [&](int j) {
      spare_.col(j) = heights_.col(j) + step * compliance_.col(j) *
                                            (forces.col(j) - energy_column(heights_, j) -
                                             springs_.col(j) * heights_.col(j));
    });
    heights_.swap(spare_);
  }

  Grid springs_;
  Grid heights_;
  Grid spare_;
  Grid compliance_;
  std::unique_ptr<VCycle> coarser_;
  Cholesky direct_;
  bool is_free_ = false;
};

}  // namespace

LinearMap energy_map(Eigen::Index rows, Eigen::Index columns) {
  return [=](const Eigen::VectorXd& heights, Eigen::VectorXd& forces) {
    const Eigen::Map<const Grid> grid(heights.data(), rows, columns);
    for_columns(rows, columns,
                [&](int j) { forces.segment(j * rows, rows) = energy_column(grid, j); });
  };
}

LinearMap multigrid(Grid springs) {
  const Eigen::Index rows = springs.rows();
  const Eigen::Index columns = springs.cols();
  const auto cycle = std::make_shared<VCycle>(std::move(springs));
  return [=](const Eigen::VectorXd& forces, Eigen::VectorXd& heights) {
    Eigen::Map<Grid>(heights.data(), rows, columns) =
        cycle->solve(Eigen::Map<const Grid>(forces.data(), rows, columns));
  };
}

}  // namespace fairshell::thin_plate
