// The limit at a vertex, from the left eigenvectors of the subdivision matrix of its ring
// (Halstead, Kass and DeRose 1993, appendix A; Biermann, Levin and Zorin 2000 on creases).
#pragma once

#include "fairshell/methods/catmull_clark/rules/sharpness.hpp"
#include "fairshell/numerics/sparse.hpp"

namespace fairshell {

/// Several stencils over the same control points. A vertex may be listed more than once.
template <int Count>
struct Stencils {
  std::vector<VertexId> vertices;
  /// A row for each stencil and a column for each of `vertices`. The first row is a position; the
  /// others are derivatives, which sum to zero.
  Eigen::Matrix<double, Count, Eigen::Dynamic> weights;

  /// One result in each row.
  Eigen::Matrix<double, Count, 3> apply(const std::vector<Point>& points) const {
    const Point& origin = points[vertices[0].index()];
    Eigen::Matrix<double, Count, 3> sum = Eigen::Matrix<double, Count, 3>::Zero();
    for (Eigen::Index i = 0; i < weights.cols(); ++i) {
      sum += weights.col(i) * (points[vertices[i].index()] - origin).transpose();
    }
    sum.row(0) += origin.transpose();
    return sum;
  }
};

/// The rows are the limit point and two tangents whose cross product points outward. The first
/// tangent runs along the first edge of the sector_of() the half-edge. At a corner the second runs
/// along the sector's last edge; elsewhere it is a quarter turn on.
struct VertexLimit : Stencils<3> {
  /// False where the limit has none unless its control points are coplanar: at a sharp corner of
  /// several faces, at inner valence 2, and beside a crease with over four faces on that side.
  bool has_tangent_plane = true;
};

/// Whether vertex_limit() applies: the vertex is settled, and has only quads round it.
bool has_stationary_ring(const Topology& topology, const Sharpness& sharpness, VertexId v);

/// At the vertex that `h` leaves, on the side of h's face.
VertexLimit vertex_limit(const Topology& topology, const Sharpness& sharpness, HalfedgeId h);

}  // namespace fairshell
