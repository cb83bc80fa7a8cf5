// Prescribed normals and flat regions, as directions in which unknowns may not move.
#pragma once

#include <vector>

#include "fairshell/methods/g1/space.hpp"

namespace fairshell::g1 {

/// Planes that differ by less than this, in radians, count as one.
inline constexpr double least_plane_angle = 1e-3;

/// For each face, the normal of the plane in which its whole region between sharp edges lies, or
/// zero. A region in which another normal is prescribed does not count as flat.
IdVector<FaceId, Vector> flat_regions(const Cage& cage, const IdVector<VertexId, Vector>& normals);

/// One of a vertex's unknowns, counted from its position, that must stay in a plane.
struct PlaneLock {
  int unknown;
  Vector normal;
};

/// Forbidden directions for the x, y and z of one vertex's unknowns.
class VertexLock {
 public:
  VertexLock() = default;
  /// Holds the tangents at right angles to `normal` unless that is zero, and the control points of
  /// each flat face in its plane.
  VertexLock(const Space& space, const Cage& cage, VertexId v, const Vector& normal,
             const IdVector<FaceId, Vector>& flats, const std::vector<PlaneLock>& others = {});

  bool empty() const { return basis_.size() == 0; }

  /// Removes the forbidden part from the unknowns that begin at `first`.
  void project(double* first) const {
    Eigen::Map<Eigen::VectorXd> unknowns(first, basis_.rows());
    for (const auto& direction : basis_.colwise()) unknowns -= direction.dot(unknowns) * direction;
  }

 private:
  Eigen::MatrixXd basis_;
};

}  // namespace fairshell::g1
