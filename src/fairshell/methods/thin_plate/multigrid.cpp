// A V-cycle for the biharmonic operator plus springs. On each grid three Jacobi steps of Chebyshev
// lengths remove the short waves of the error. The residual is restricted to a grid of half the
// knots each way, solved there in the same manner, brought back by bicubic subdivision, and
// smoothed again. Restriction is the transpose of subdivision and both smoothings are the same
// polynomial, so the cycle is symmetric, as conjugate gradients need.
#include "fairshell/methods/thin_plate/multigrid.hpp"

#include <array>
#include <memory>

#include "fairshell/numerics/cholesky.hpp"

namespace fairshell::thin_plate {
namespace {

/// A grid this small or this narrow is solved directly, which still takes linear time.
constexpr int small_grid = 150;
constexpr int narrow_grid = 3;
/// Of the diagonal. Planes have no energy, so without springs the matrix is singular.
constexpr double free_plate_shift = 1e-12;

/// No row of E sums to more in absolute value, half that on the boundary, a quarter at a corner.
constexpr double energy_bound = 64;
/// The same for L.
constexpr double stretching_bound = 8;

/// The reciprocals of the Chebyshev points of [1/16, 1], where E has the waves that the next
/// coarser grid cannot hold.
constexpr std::array<double, 3> smoothing_steps = {1.067, 1.882, 7.981};

/// Subtracts the plane of least squares.
void remove_plane(Grid& grid) {
  // Over a grid, 1, u and v are orthogonal.
  Eigen::Vector3d products = Eigen::Vector3d::Zero();
  Eigen::Vector3d squares = Eigen::Vector3d::Zero();
  for (Eigen::Index j = 0; j < grid.cols(); ++j) {
    for (Eigen::Index i = 0; i < grid.rows(); ++i) {
      const Eigen::Vector3d basis(1, knot_parameter(i, grid.rows()),
                                  knot_parameter(j, grid.cols()));
      products += grid(i, j) * basis;
      squares += basis.cwiseProduct(basis);
    }
  }
  add_plane(grid, -products.cwiseQuotient(squares));
}

class VCycle {
 public:
  VCycle(Grid springs, const Elasticity& elasticity)
      : elasticity_(elasticity),
        springs_(std::move(springs)),
        heights_(springs_.rows(), springs_.cols()),
        spare_(springs_.rows(), springs_.cols()) {
    const int rows = static_cast<int>(springs_.rows());
    const int columns = static_cast<int>(springs_.cols());
    if (rows * columns <= small_grid || std::min(rows, columns) <= narrow_grid) {
      SparseMatrix matrix = energy_matrix(rows, columns, elasticity);
      for (int k = 0; k < rows * columns; ++k) matrix.coeffRef(k, k) += springs_(k);
      direct_ = Cholesky(matrix, {0, free_plate_shift});
      is_free_ = largest_magnitude(springs_) == 0;
      return;
    }
    const double bound =
        elasticity.bending * energy_bound + elasticity.stretching * stretching_bound;
    inverse_diagonal_.resize(rows, columns);
    for (int j = 0; j < columns; ++j) {
      for (int i = 0; i < rows; ++i) {
        const double share = boundary_weight(i, rows) * boundary_weight(j, columns);
        inverse_diagonal_(i, j) = 1 / (share * bound + springs_(i, j));
      }
    }
    coarser_ =
        std::make_unique<VCycle>(energy_per_level * restricted(springs_), elasticity.coarser());
  }

  /// The result lasts until the next call.
  const Grid& solve(const GridView& forces) {
    if (!coarser_) {
      solve_directly(forces);
      return heights_;
    }
    heights_ = smoothing_steps[0] * inverse_diagonal_ * forces;
    for (std::size_t k = 1; k < smoothing_steps.size(); ++k) smooth(forces, smoothing_steps[k]);
    for_columns(forces.rows(), forces.cols(), [&](int j) {
      const Eigen::ArrayXd bending = energy_column(heights_, j, elasticity_);
#pragma omp simd
      for (Eigen::Index i = 0; i < forces.rows(); ++i) {
        spare_(i, j) =
            energy_per_level * (forces(i, j) - bending[i] - springs_(i, j) * heights_(i, j));
      }
    });
    add_refined_spline(coarser_->solve(restricted(spare_)), heights_);
    for (const double step : smoothing_steps) smooth(forces, step);
    return heights_;
  }

 private:
  // A free plate would run away under the least rounding error in the balance of its forces.
  void solve_directly(const GridView& forces) {
    spare_ = forces;
    if (is_free_) remove_plane(spare_);
    as_vector(heights_) = direct_.solve(as_vector(spare_));
    if (is_free_) remove_plane(heights_);
  }

  void smooth(const GridView& forces, double step) {
    for_columns(forces.rows(), forces.cols(), [&](int j) {
      const Eigen::ArrayXd bending = energy_column(heights_, j, elasticity_);
#pragma omp simd
      for (Eigen::Index i = 0; i < forces.rows(); ++i) {
        const double residual = forces(i, j) - bending[i] - springs_(i, j) * heights_(i, j);
        spare_(i, j) = heights_(i, j) + step * inverse_diagonal_(i, j) * residual;
      }
    });
    heights_.swap(spare_);
  }

  Elasticity elasticity_;
  Grid springs_;
  Grid heights_;
  Grid spare_;
  Grid inverse_diagonal_;
  std::unique_ptr<VCycle> coarser_;
  Cholesky direct_;
  bool is_free_ = false;
};

}  // namespace

LinearMap energy_map(Eigen::Index rows, Eigen::Index columns, const Elasticity& elasticity) {
  return [=](const Eigen::VectorXd& heights, Eigen::VectorXd& forces) {
    const Eigen::Map<const Grid> grid(heights.data(), rows, columns);
    for_columns(rows, columns, [&](int j) {
      std::copy_n(energy_column(grid, j, elasticity).data(), rows, &forces[j * rows]);
    });
  };
}

LinearMap multigrid(Grid springs, const Elasticity& elasticity) {
  const Eigen::Index rows = springs.rows();

  const auto cycle = std::make_shared<VCycle>(std::move(springs), elasticity);
  return [=](const Eigen::VectorXd& forces, Eigen::VectorXd& heights) {
    std::copy_n(cycle->solve(as_grid(forces, rows)).data(), forces.size(), heights.data());
  };
}

}  // namespace fairshell::thin_plate
