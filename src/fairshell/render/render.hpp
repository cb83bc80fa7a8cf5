// Pictures without a display or a graphics card.
#pragma once

#include "fairshell/render/image.hpp"
#include "fairshell/render/render_options.hpp"
#include "fairshell/render/scene.hpp"
#include "fairshell/support/progress.hpp"

namespace fairshell {

/// Draws the scene on white, with nine samples to a pixel. The back of a sheet is orange. The
/// picture is the same for any number of threads. Throws ErrorCode::invalid_option.
Image render(Scene scene, const RenderOptions& options, const Progress& progress = {});

}  // namespace fairshell
