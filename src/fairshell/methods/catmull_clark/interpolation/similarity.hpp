// How far the derivatives of a surface are from parallel to a reference's (Lai and Cheng 2006,
// sections 2.3 and 4).
#pragma once

#include "fairshell/methods/catmull_clark/interpolation/control_net.hpp"
#include "fairshell/methods/catmull_clark/interpolation/elements.hpp"

namespace fairshell::interpolation {

/// The sum of |D x R|² / r² + h |D - R|² over the first, second and third derivatives in u and in v
/// at nine points of each quad. D is the surface's and R the reference's, whose first derivatives
/// in that quad are about r long.
///
/// The second term is not the paper's. It is light, and holds what the first leaves free: the
/// derivatives' lengths, and all that vanishes in the reference.
class Similarity {
 public:
  /// The net's points are the reference.
  explicit Similarity(const ControlNet& net);

  /// The matrix A of the sum d' A d, with d the control points' offsets from the reference's.
  void apply(const Eigen::VectorXd& offsets, Eigen::VectorXd& forces) const;
  /// Its diagonal, averaged over x, y and z.
  Eigen::VectorXd diagonal() const;

 private:
  static constexpr int samples = 9;
  static constexpr int derivative_count = 6 * samples;

  struct Kind {
    /// A row for each derivative, over the control points.
    Eigen::MatrixXd stencils;
    PackedMatrix forward;
    PackedMatrix backward;
  };

  Elements elements_;
  IdVector<KindId, Kind> kinds_;
  /// R / r
  IdVector<FaceId, std::array<Vector, derivative_count>> references_;
};

}  // namespace fairshell::interpolation
