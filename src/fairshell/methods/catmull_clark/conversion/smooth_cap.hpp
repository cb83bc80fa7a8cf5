// The G1 cap at a smooth vertex, by far the most common, as a table of stencils for each valence.
//
// Limit and cap are both laid over the tangent plane, the limit by its characteristic map and the
// cap by the smoothest map with the same rim. The cap is fitted to the limit's height and slope
// over the same points of that plane. This is three times nearer than a fit at equal parameters,
// and the slopes keep the narrow quads of a pole from rippling.
#pragma once

#include "fairshell/methods/catmull_clark/conversion/cap_fit.hpp"
#include "fairshell/methods/catmull_clark/conversion/smooth_fan.hpp"
#include "fairshell/numerics/products.hpp"

namespace fairshell {

class SmoothCap {
 public:
  /// The valence is at least 3.
  explicit SmoothCap(int valence);

  /// Where the limit lies over the same point as the cap does at each of the cap_samples.
  const SampleParameters& limit_parameters() const { return limit_parameters_; }

  /// Sets the cap and the limit's points at those parameters, for each quad round the vertex.
  void fit(const std::vector<Rings>& limit, const Vector& normal, std::vector<NetGrid>& nets,
           std::vector<SampleGrid>& limit_samples) const;

 private:
  /// Given the stencils of the net that is best for a quad alone.
  void join_stencils(const SmoothFan& fan, const Eigen::MatrixXd& alone, const CapFit& fit);

  SampleParameters limit_parameters_;
  /// A column for each of a quad's control points.
  PackedMatrix sample_stencils_;
  OwnPoints own_points_;
  /// A quad's net if the normal is left free, over the own points of each quad in turn from that
  /// one on, as offsets from the vertex.
  PackedMatrix net_stencils_;
  /// How far the net must move along the normal to have it, over those points' heights.
  PackedMatrix lift_stencils_;
};

}  // namespace fairshell
