#pragma once

#include "fairshell/layout/leeway.hpp"
#include "fairshell/methods/job.hpp"
#include "fairshell/pipeline/model.hpp"

namespace fairshell {

/// What the options and the method leave to the layout, once the method has filled in the report.
Leeway leeway_of(const Options& options, const Cage& cage, const Report& report);

inline Leeway leeway_of(const Model& model) {
  return leeway_of(model.options(), model.mesh().cage, model.report());
}

}  // namespace fairshell
