// The colour scale under a picture of curvature.
#pragma once

#include <vector>

#include "fairshell/render/canvas.hpp"
#include "fairshell/render/render_options.hpp"

namespace fairshell {

/// In pixels.
double legend_height(const RenderOptions& options);

/// A round number no less than nine tenths of the magnitudes, and no less than `least`.
double round_range(std::vector<double> magnitudes, double least);

std::vector<Line> legend(const RenderOptions& options, double range);

}  // namespace fairshell
