// The directions and sizes that quads should have over a triangle mesh.
#pragma once

#include "fairshell/remesh/triangle_mesh.hpp"

namespace fairshell::remesh {

struct Cross {
  Vector normal;
  /// One of four directions at right angles. On a feature it is the tangent.
  Vector direction;
  /// Edges of quads in a unit of length, in that direction and at right angles to it.
  double density_along = 0;
  double density_across = 0;
  /// How many singularities of the field lie in the faces beside the vertex and are counted here.
  int singularities = 0;

  /// The length of a vector, in edges of quads.
  double edges_in(const Vector& vector) const {
    const double along = vector.dot(direction) * vector.dot(direction);
    return std::sqrt(density_along * density_along * along +
                     density_across * density_across * std::max(0.0, vector.squaredNorm() - along));
  }

  /// The two densities, in the order in which the other cross has its directions.
  std::pair<double, double> densities_as(const Cross& other) const {
    const bool parallel = std::abs(direction.dot(other.direction)) > std::sqrt(0.5);
    return parallel ? std::pair(density_along, density_across)
                    : std::pair(density_across, density_along);
  }

  /// The density in whichever of the cross's directions is nearest.
  double density_near(const Vector& unit) const {
    return std::abs(unit.dot(direction)) > std::sqrt(0.5) ? density_along : density_across;
  }
};

using Guide = IdVector<VertexId, Cross>;

/// A smooth cross field along the features and the principal curvatures, with densities at which a
/// cubic spline comes roughly within the tolerance.
Guide make_guide(const TriangleMesh& mesh, double tolerance);

/// Raises densities until the size of quads changes gradually.
void grade_densities(const TriangleMesh& mesh, Guide& guide);

}  // namespace fairshell::remesh
