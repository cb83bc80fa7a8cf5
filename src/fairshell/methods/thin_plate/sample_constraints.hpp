// Scattered samples as constraints on a plate: exact ones, or penalties that act as springs.
#pragma once

#include <limits>

#include "fairshell/methods/thin_plate/lattice.hpp"
#include "fairshell/numerics/conjugate_gradients.hpp"
#include "fairshell/numerics/projection.hpp"

namespace fairshell::thin_plate {

/// The stiffness of a sample that the plate must pass through.
inline constexpr double rigid = std::numeric_limits<double>::infinity();

/// A plate is a vector of spline coefficients. Heights have one entry for each sample.
class SampleConstraints {
 public:
  /// `rows` are the spline_rows() of the places. The rigid samples must not be crowded.
  SampleConstraints(const Places& places, SparseMatrix rows, const Eigen::VectorXd& stiffness);

  Eigen::VectorXd heights_of(const Eigen::VectorXd& plate) const;

  /// The least coefficients that have these heights at the rigid samples.
  Eigen::VectorXd least_change(const Eigen::VectorXd& heights) const;

  /// A spring at each knot, in place of the samples near it, for a preconditioner.
  const Eigen::VectorXd& knot_springs() const { return knot_springs_; }

  /// The plate through the rigid samples that has the least energy, the springs' included. It is
  /// sought among those that pass through them, so it does however early the search stops.
  IterativeSolution minimise(const Eigen::VectorXd& heights, const LinearMap& energy,
                             const LinearMap& preconditioner, const StoppingRule& stop,
                             const Progress& progress = {}) const;

 private:
  SparseMatrix rows_;
  /// From the samples' heights to the right sides of the conditions.
  SparseMatrix to_conditions_;
  ConstraintProjection conditions_;
  /// The same for the other samples, each scaled by the root of its stiffness.
  SparseMatrix to_springs_;
  SparseMatrix springs_;
  Eigen::VectorXd knot_springs_;
};

/// For each sample: `rigid` if a spline over unit cells can pass through it and its neighbours
/// without swinging wildly, and otherwise its share of a firm spring.
Eigen::VectorXd interpolating_stiffness(const Places& places);

/// Puts springs on those of these samples that have another within about a cell. False if none has.
bool soften_close_samples(const Places& places, const std::vector<int>& samples,
                          Eigen::VectorXd& stiffness);

/// Puts springs on the samples that rise by more than `steepest` in a cell toward another less than
/// a cell away. A spline over these cells would carry such a slope too far, whatever its tension.
void soften_steep_pairs(const Places& places, const Eigen::VectorXd& heights, double steepest,
                        Eigen::VectorXd& stiffness);

/// The given stiffness for each sample, but in no cell more than the solver takes.
Eigen::VectorXd smoothing_stiffness(const Places& places, double stiffness);

}  // namespace fairshell::thin_plate
