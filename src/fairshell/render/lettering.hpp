// Just enough of a stroke font to label a scale, so that no font need be installed.
#pragma once

#include <string_view>
#include <vector>

#include "fairshell/render/canvas.hpp"

namespace fairshell {

/// The lines of a text whose baseline has its middle at (x, y), with digits `height` pixels tall.
/// It knows numbers, "Mean curvature" and "Gaussian curvature"; other characters are spaces.
std::vector<Line> lettering(std::string_view text, double x, double y, double height,
                            const Colour& colour);

}  // namespace fairshell
