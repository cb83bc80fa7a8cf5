// The cap at a smooth vertex, by far the most common, as a table of stencils for each valence.
//
// Limit and cap are both laid over the tangent plane, the limit by its characteristic map and the
// cap by the smoothest map with the same rim. The cap is fitted to the limit's height and slope
// over the same points of that plane. This is three times nearer than a fit at equal parameters,
// and the slopes keep the narrow quads of a pole from rippling.
#pragma once

#include <map>
#include <memory>
#include <mutex>

#include "fairshell/subdivision/cap_fit.hpp"

namespace fairshell {

using SampleParameters =
    std::array<std::array<Eigen::Vector2d, cap_sample_count>, cap_sample_count>;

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
  SampleParameters limit_parameters_;
  /// A column for each of a quad's control points. The net is the best for that quad alone.
  Eigen::MatrixXd sample_stencils_;
  Eigen::MatrixXd net_stencils_;
  std::unique_ptr<const CapFit> fit_;
};

/// Makes each fit and table once. Safe to share between threads.
class CapTables {
 public:
  const CapFit& fit(const CapShape& shape, CapGoal goal);
  const SmoothCap& smooth_cap(int valence);

 private:
  std::mutex mutex_;
  std::map<std::pair<CapShape, CapGoal>, CapFit> fits_;
  std::map<int, std::shared_ptr<const SmoothCap>> smooth_caps_;
};

}  // namespace fairshell
