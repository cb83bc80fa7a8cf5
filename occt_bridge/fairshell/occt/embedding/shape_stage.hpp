// The last stage of every builder.
#pragma once

#include "fairshell/occt/detail/shell_builder.hpp"
#include "fairshell/report.hpp"
#include "fairshell/support/parallel.hpp"
#include "fairshell/support/stopwatch.hpp"

namespace fairshell {

/// Runs `work`, which returns the ShellBuilder that it made or updated, and enters the time and the
/// counts in the report.
template <class Work>
TopoDS_Shape shape_stage(int threads, Report& report, const Work& work) {
  Stopwatch stopwatch(report);
  const ShellBuilder* builder = nullptr;
  with_threads(threads, [&] { builder = &work(); });
  stopwatch.lap("shape");
  report.faces = builder->face_count();
  report.solids = builder->solid_count();
  report.open_shells = builder->open_shell_count();
  if (const auto deviation = builder->deviation()) report.max_deviation = deviation;
  return builder->shape();
}

}  // namespace fairshell
