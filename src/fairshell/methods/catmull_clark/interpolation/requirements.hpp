// What a job demands of the surface, as linear equations in the control points.
#pragma once

#include <functional>
#include <string>

#include "fairshell/methods/catmull_clark/interpolation/planar_curves.hpp"
#include "fairshell/methods/job.hpp"
#include "fairshell/numerics/sparse.hpp"

namespace fairshell::interpolation {

/// A prescribed position, normal or direction.
struct Demand {
  /// For messages: "the normal at vertex 3 at (0, 0, 1)".
  std::function<std::string()> name;
  /// Over the net.
  ChartPoint at;
  /// Of unit length if a normal is prescribed, and otherwise zero.
  Vector normal = Vector::Zero();
  /// Likewise for a direction.
  Vector direction = Vector::Zero();
};

struct Requirements {
  /// Equations are in coordinates from here, which keeps their digits far from the origin.
  Point origin;

  /// The vertices to pass through, in order, with their positions and their limit stencils.
  std::vector<VertexId> vertices;
  PointMatrix targets;
  SparseMatrix limits;

  /// All else is `rows` x = `values`, over the x, y and z of each control point in turn. Each row
  /// has unit length and serves one of the demands.
  SparseMatrix rows;
  Eigen::VectorXd values;
  std::vector<int> demand_of_row;
  std::vector<Demand> demands;

  /// For each face of the base, whether the surface over it may move at all.
  IdVector<FaceId, bool> movable;
  /// For each face of the base, the normal of the plane that it must stay in, or zero.
  IdVector<FaceId, Vector> flats;
  /// The curves that only their own control points shape, so that locks keep them in their planes.
  std::vector<PlanarCurve> planar_curves;
};

/// The net is a subdivision of a cage with the connectivity of the job's. Throws
/// ErrorCode::invalid_constraint.
Requirements requirements_of(const Job& job, const ControlNet& net);

}  // namespace fairshell::interpolation
