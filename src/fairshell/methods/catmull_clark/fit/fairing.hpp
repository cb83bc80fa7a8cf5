// The part of a fit's objective that keeps the surface smooth.
#pragma once

#include <limits>

#include "fairshell/methods/catmull_clark/fit/anchored_cage.hpp"
#include "fairshell/methods/catmull_clark/fit/stencils.hpp"

namespace fairshell::fit {

/// A weighted sum of squares, on a scale where the samples of one quad together weigh 1.
class FairingTerm {
 public:
  /// The first two must outlive this. Quads with longer sides than `full_size` are smoothed with no
  /// more force than those of that size.
  FairingTerm(const Cage& cage, const IdVector<VertexId, remesh::VertexKind>& kinds,
              double full_size = std::numeric_limits<double>::infinity());

  /// Minus half the gradient, at the cage's present points.
  Eigen::VectorXd force() const;
  /// Half the Hessian, times a move of the points; and its diagonal.
  Eigen::VectorXd stiffness_times(const Eigen::VectorXd& move) const;
  double stiffness_at(VertexId v) const;

  /// What each of the squares asks for at the cage's present points.
  Eigen::VectorXd changes_wanted() const;
  /// The sum that is left of those after a move of the points. Also adds its gradient.
  double value(const Eigen::VectorXd& wanted, const PointMatrix& move, PointMatrix& gradient) const;

 private:
  /// Three quads or more between two sharp edges, by the vertices at the ends of those.
  struct ReflexCorner {
    VertexId vertex;
    VertexId first;
    VertexId last;
  };

  /// One of those edges, by the corner, its end and the next vertex of the feature.
  struct Leg {
    VertexId corner;
    VertexId end;
    VertexId next;
  };

  void add_reflex_corners(VertexId v, Triplets& entries);
  /// `surplus` is the mode less the least that it may be.
  Vector change_wanted(const ReflexCorner& corner, const Vector& surplus) const;
  Vector change_wanted(const Leg& leg) const;
  void weigh(Eigen::VectorXd& rows) const;

  const Cage& cage_;
  const IdVector<VertexId, remesh::VertexKind>& kinds_;
  std::vector<ReflexCorner> corners_;
  std::vector<Leg> legs_;
  /// One row for each vertex, then one for each reflex corner, and one for each leg.
  SparseMatrix rows_;
  SparseMatrix columns_;
  std::vector<double> weights_;
};

}  // namespace fairshell::fit
