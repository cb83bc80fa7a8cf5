// A g1::Net with its coordinates apart, so that fitting and sampling are small matrix products.
#pragma once

#include "fairshell/methods/catmull_clark/conversion/rings.hpp"
#include "fairshell/methods/g1/space.hpp"

namespace fairshell {

using NetGrid = PointGrid<8>;

/// The eight basis functions at each of the cap_samples.
const Eigen::Matrix<double, cap_sample_count, 8>& sampled_net_basis();

SampleGrid samples_of(const NetGrid& net);
Frame frame_of(const NetGrid& net, double u, double v);
g1::Net moved_to(const Point& origin, const NetGrid& net);

}  // namespace fairshell
