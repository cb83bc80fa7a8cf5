// The part of a fit's objective that keeps the surface smooth.
#pragma once

#include "fairshell/methods/catmull_clark/fit/anchored_cage.hpp"
#include "fairshell/methods/catmull_clark/fit/stencils.hpp"

namespace fairshell::fit {

/// A weighted sum of squares, on a scale where the samples of one quad together weigh 1.
class FairingTerm {
 public:
  /// The cage must outlive this.
  explicit FairingTerm(const AnchoredCage& anchored);

  /// Minus half the gradient, at the cage's present points.
  Eigen::VectorXd force() const;
  /// Half the Hessian, times a move of the points; and its diagonal.
  Eigen::VectorXd stiffness_times(const Eigen::VectorXd& move) const;
  double stiffness_at(VertexId v) const;

 private:
  /// Three quads or more between two sharp edges, by the vertices at the ends of those.
  struct ReflexCorner {
    VertexId vertex;
    VertexId first;
    VertexId last;
    /// Of those two in the mode. The term leaves them alone, and moves only the inner vertices.
    double weight_of_ends;
  };

  void add_reflex_corners(VertexId v, Triplets& entries);
  Vector change_wanted(const ReflexCorner& corner, const Vector& inner_part) const;
  void weigh(Eigen::VectorXd& rows) const;

  const AnchoredCage& anchored_;
  std::vector<ReflexCorner> corners_;
  /// One row for each vertex, and then one for each reflex corner.
  SparseMatrix rows_;
  SparseMatrix columns_;
  std::vector<double> weights_;
};

}  // namespace fairshell::fit
