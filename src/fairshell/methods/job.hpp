// What a method is given.
#pragma once

#include "fairshell/options.hpp"
#include "fairshell/repair/prepared_mesh.hpp"
#include "fairshell/report.hpp"
#include "fairshell/support/progress.hpp"

namespace fairshell {

/// As a fraction of the diagonal of the mesh's bounding box.
inline constexpr double default_tolerance = 1e-4;

/// A method reads the options that concern it, and enters what it measures in the report.
struct Job {
  const Mesh& input;
  const PreparedMesh& mesh;
  const Options& options;
  Report& report;
  Progress progress = {};

  double tolerance() const {
    return options.tolerance.value_or(default_tolerance * mesh.cage.diagonal());
  }
};

}  // namespace fairshell
