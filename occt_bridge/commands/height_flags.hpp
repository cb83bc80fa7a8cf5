#pragma once

#include <optional>

#include "commands/syntax.hpp"
#include "fairshell/heights.hpp"

namespace fairshell {

struct HeightSettings {
  HeightOptions options;
  std::optional<HeightColumns> columns;
};

FlagGroup height_flags(HeightSettings& settings);

}  // namespace fairshell
