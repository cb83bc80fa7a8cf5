// Telling where a surface through scattered heights swings far above or below them.
#pragma once

#include <vector>

#include "fairshell/methods/thin_plate/samples.hpp"
#include "fairshell/patches/patch_surface.hpp"

namespace fairshell::thin_plate {

/// Names the place at which the pieces go furthest beyond the heights of the samples near them, if
/// that is far. A swing among the samples that dwarfs them all is a fault, and any other a note.
void warn_of_overshoot(const std::vector<Piece>& pieces, const DistinctSamples& samples,
                       const HeightOptions& options, Report& report);

}  // namespace fairshell::thin_plate
