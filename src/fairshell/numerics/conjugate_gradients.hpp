// Preconditioned conjugate gradients for systems that are never assembled.
#pragma once

#include <functional>

#include "fairshell/support/progress.hpp"

namespace fairshell {

/// Writes the image of its first argument over its second, which has the right size already.
/// Points are stored as x, y, z in turn, so a map may couple the coordinates.
using LinearMap = std::function<void(const Eigen::VectorXd&, Eigen::VectorXd&)>;

struct StoppingRule {
  /// The factor by which the residual must fall, in the preconditioner's norm.
  double reduction = 1e-8;
  /// A residual this small in that norm is rounding error, whatever it started from.
  double floor = 0;
  int max_iterations = 2000;
};

struct IterativeSolution {
  Eigen::VectorXd x;
  int iterations = 0;
  bool converged = false;
};

/// Solves `matrix` x = `right_side` from x = 0. Both maps are symmetric and positive semidefinite.
/// x stays in the preconditioner's range, so a singular one minimises over that subspace.
IterativeSolution conjugate_gradients(const LinearMap& matrix, const LinearMap& preconditioner,
                                      Eigen::VectorXd right_side, const StoppingRule& stop = {},
                                      const Progress& progress = {});

}  // namespace fairshell
