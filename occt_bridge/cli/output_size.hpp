#pragma once

#include <string>
#include <vector>

#include "fairshell/options.hpp"

namespace fairshell {

/// Throws ErrorCode::limit_exceeded if the mesh's size alone shows that the Bézier layout would
/// exceed a limit, which the library would find only after the long work.
void check_output_size(const Mesh& mesh, const Options& options,
                       const std::vector<std::string>& files);

}  // namespace fairshell
