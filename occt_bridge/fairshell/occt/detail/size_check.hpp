// A guard against files of the wrong size, whichever version of Open CASCADE writes them.
#pragma once

#include <functional>

#include "fairshell/occt/detail/writers.hpp"

namespace fairshell {

/// Has `write` write a small known shape as STEP or IGES with these options. Throws
/// ErrorCode::kernel_failed unless the text states the options' unit and holds the known numbers.
void check_written_size(ShapeFormat format, const ExportOptions& options,
                        const std::function<void(const Export&)>& write);

}  // namespace fairshell
