#pragma once

#include "commands/option_flags.hpp"

namespace fairshell {

/// The settings with which the commands that fit a surface begin.
SurfaceSettings fit_settings();

/// Those of surface_flags() that concern Method::fit, described for it.
std::vector<FlagGroup> fit_flags(SurfaceSettings& settings);

Flag fill_holes_flag(FitOptions& options);

}  // namespace fairshell
