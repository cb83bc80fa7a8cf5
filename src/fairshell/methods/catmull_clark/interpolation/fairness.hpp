// The energy that `fair` minimises, over a whole control mesh.
#pragma once

#include "fairshell/methods/catmull_clark/interpolation/control_net.hpp"
#include "fairshell/methods/catmull_clark/interpolation/elements.hpp"
#include "fairshell/options.hpp"

namespace fairshell::interpolation {

/// The sum of face_energy() over the net's faces, with hinges_of() it as their sharpness.
class Fairness {
 public:
  /// `mesh` has the connectivity of the net's base. Its flat regions between hinges count little:
  /// they have their shape already, and would only pull a round rim towards a polygon.
  Fairness(const ControlNet& net, const Cage& mesh, const FairOptions& weights);

  double value(const std::vector<Point>& points) const;

  /// The matrix K of the energy x' K x: applied to x, y, z in turn, its diagonal, and in full.
  void apply(const Eigen::VectorXd& points, Eigen::VectorXd& forces) const;
  Eigen::VectorXd diagonal() const;
  SparseMatrix assembled() const;

 private:
  int point_count_;
  Elements elements_;
  IdVector<KindId, Eigen::MatrixXd> matrices_;
  IdVector<KindId, PackedMatrix> packed_;
  IdVector<FaceId, double> shares_;
};

}  // namespace fairshell::interpolation
