#pragma once

#include <string>
#include <vector>

#include "commands/syntax.hpp"
#include "fairshell/render/render_options.hpp"

namespace fairshell {

struct PictureSettings {
  std::string file;
  RenderOptions options;
  bool edges = false;
  bool faults = false;
};

std::vector<FlagGroup> picture_flags(PictureSettings& settings);

}  // namespace fairshell
