// The Catmull-Clark limit at any parameter. Where Stam (1998) raises eigenvalues to a power, this
// takes the steps one by one, which also serves creases, corners and matrices without a basis of
// eigenvectors.
#pragma once

#include "fairshell/mesh/charts.hpp"
#include "fairshell/methods/catmull_clark/rules/neighbourhood.hpp"

namespace fairshell {

/// The position and its derivatives to third order: S, Su, Sv, Suu, Suv, Svv, Suuu, Suuv, ...
inline constexpr int jet_size = 10;

constexpr int jet_row(int order_u, int order_v) {
  return (order_u + order_v) * (order_u + order_v + 1) / 2 + order_v;
}

using Jet = Eigen::Matrix<double, jet_size, 3>;
using JetStencils = Stencils<jet_size>;
using JetWeights = Eigen::Matrix<double, jet_size, Eigen::Dynamic>;

/// Over the control points of a quad's neighbourhood. Exactly at an irregular vertex there are no
/// derivatives: Su and Sv are then its limit tangents, and the rest are zero.
JetWeights jet_weights(const Neighbourhood& quad, double u, double v);

/// The limit surface of a cage, which must outlive it. Holes are evaluated like other faces.
/// Stencils are over the cage's vertices. Safe to share between threads.
class ExactLimit {
 public:
  explicit ExactLimit(const Cage& cage);

  const Cage& cage() const { return cage_; }
  const Sharpness& sharpness() const { return sharpness_; }
  const Charts& charts() const { return charts_; }

  Surroundings around(FaceId f) const { return table_.around(cage_.topology, sharpness_, f); }

  /// Derivatives are in the chart's parameters, with the exception that jet_weights() states.
  JetStencils stencils(const ChartPoint& at) const;
  Jet jet(const ChartPoint& at) const { return stencils(at).apply(cage_.points); }
  Frame frame(const ChartPoint& at) const;

  /// At the vertex that `h` leaves, on the side of h's face. Any vertex will do.
  VertexLimit at_vertex(HalfedgeId h) const;
  /// The limit points of all vertices.
  SparseMatrix position_matrix() const;

 private:
  const Cage& cage_;
  Sharpness sharpness_;
  Charts charts_;
  mutable NeighbourhoodTable table_;
};

}  // namespace fairshell
