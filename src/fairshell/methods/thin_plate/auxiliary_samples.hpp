// Far from its samples a plate goes on in a straight line, and may sink through a solid's floor.
#pragma once

#include <vector>

#include "fairshell/methods/thin_plate/samples.hpp"
#include "fairshell/patches/patch_surface.hpp"

namespace fairshell::thin_plate {

/// Points as high as the lowest sample, over the bottom of each hollow that is away from the
/// samples and comes near the base. None, if the base is not below the samples.
std::vector<Point> auxiliary_samples(const std::vector<Piece>& pieces,
                                     const DistinctSamples& samples, double base);

}  // namespace fairshell::thin_plate
