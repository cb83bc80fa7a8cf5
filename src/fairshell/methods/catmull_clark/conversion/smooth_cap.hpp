// The cap at a smooth vertex, by far the most common, as a table of stencils for each valence.
//
// Limit and cap are both laid over the tangent plane, the limit by its characteristic map and the
// cap by the smoothest map with the same rim. The cap is fitted to the limit's height and slope
// over the same points of that plane. This is three times nearer than a fit at equal parameters,
// and the slopes keep the narrow quads of a pole from rippling.
#pragma once

#include <memory>

#include "fairshell/methods/catmull_clark/conversion/cap_fit.hpp"
#include "fairshell/numerics/products.hpp"

namespace fairshell {

using SampleParameters =
    std::array<std::array<Eigen::Vector2d, cap_sample_count>, cap_sample_count>;

/// The control points (1, 0), (1, 1), (2, 0), (2, 1), (2, 2) and (1, 2) of a quad at the vertex.
using OwnPoints = std::array<VertexId, 6>;

class SmoothCap {
 public:
  /// The valence is at least 3. The tables of low valences are constants, made on first use.
  static std::shared_ptr<const SmoothCap> of_valence(int valence);
  explicit SmoothCap(int valence);

  /// Where the limit lies over the same point as the cap does at each of the cap_samples.
  const SampleParameters& limit_parameters() const { return limit_parameters_; }

  /// Sets the cap and the limit's points at those parameters, for each quad round the vertex.
  void fit(const std::vector<Rings>& limit, const Vector& normal, std::vector<NetGrid>& nets,
           std::vector<SampleGrid>& limit_samples) const;

 private:
  /// Given the stencils of the net that is best for a quad alone.
  void join_stencils(const Topology& quad, const Eigen::MatrixXd& alone, const CapFit& fit,
                     int valence);

  SampleParameters limit_parameters_;
  /// A column for each of a quad's control points.
  PackedMatrix sample_stencils_;
  /// Which of those a quad owns. With the vertex, all quads' own points are the fan's.
  OwnPoints own_points_;
  /// A quad's net if the normal is left free, over the own points of each quad in turn from that
  /// one on, as offsets from the vertex.
  PackedMatrix net_stencils_;
  /// How far the net must move along the normal to have it, over those points' heights.
  PackedMatrix lift_stencils_;
};

}  // namespace fairshell
