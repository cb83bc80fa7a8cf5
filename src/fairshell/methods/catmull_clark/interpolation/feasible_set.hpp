// The changes to a control mesh that keep every requirement exactly.
//
// The point of an interpolated vertex occurs in no other such vertex's limit, so it is eliminated:
// it follows its neighbours (Lai and Cheng's equation 4). The other points are the unknowns. Locks
// and all further equations are projected out of them.
#pragma once

#include "fairshell/methods/catmull_clark/interpolation/point_locks.hpp"
#include "fairshell/numerics/products.hpp"
#include "fairshell/numerics/projection.hpp"

namespace fairshell::interpolation {

/// For parallel loops that do only a few operations on each point.
inline constexpr int points_per_task = 1 << 14;

/// The feasible changes when only some of the unknowns may change.
struct FeasibleMoves {
  /// The control points that then move: those unknowns first, then the points that follow them.
  std::vector<VertexId> moved;
  /// From a change of the unknowns to that of `moved`.
  SparseMatrix spread;
  /// Orthogonally, onto the changes that are allowed.
  std::function<void(PointMatrix&)> project;
};

/// Changes and forces hold the x, y and z of every control point in turn.
class FeasibleSet {
 public:
  FeasibleSet(const ControlNet& net, Requirements requirements);

  const Requirements& requirements() const { return requirements_; }
  const PointLocks& locks() const { return locks_; }

  /// Moves the net's points a little so that they meet the requirements; they must lie in their
  /// flat regions' planes already. Throws ErrorCode::invalid_constraint, naming those that
  /// conflict.
  void satisfy(ControlNet& net) const;

  /// Makes any change an allowed one.
  void allow(Eigen::VectorXd& change) const;
  /// The transpose of allow(): turns a gradient into the reduced gradient.
  void reduce(Eigen::VectorXd& forces) const;

  /// The unknowns are in order, and none is held. Safe to call from several threads.
  FeasibleMoves among(const std::vector<VertexId>& unknowns) const;

 private:
  SparseMatrix following_matrix() const;
  SparseMatrix rows_over_unknowns() const;
  void project(Eigen::VectorXd& change) const;
  void follow(Eigen::VectorXd& change) const;
  void meet_vertices(const PointMatrix& first_misses, Eigen::VectorXd& change) const;

  Requirements requirements_;
  PointLocks locks_;
  /// The change of each interpolated vertex's point, over those of the unknowns, and its transpose.
  SparseMatrix following_;
  SparseMatrix followers_;
  ConstraintProjection equations_;
  /// The transpose of the equations' rows.
  SparseMatrix columns_;
};

/// The x, y and z of each point in turn, measured from the origin.
Eigen::VectorXd offsets_from(const Point& origin, const std::vector<Point>& points);

/// Points whose change is zero keep every bit.
void add_change(const Eigen::VectorXd& change, IdVector<VertexId, Point>& points);

}  // namespace fairshell::interpolation
