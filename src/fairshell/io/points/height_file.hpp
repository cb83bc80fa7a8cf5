#pragma once

#include "fairshell/heights.hpp"
#include "fairshell/io/text_file.hpp"

namespace fairshell {

/// read_heights(), from text that is in memory. The samples get no name.
HeightSamples parse_heights(const TextFile& file, const std::optional<HeightColumns>& columns = {});

}  // namespace fairshell
