#include "fairshell/pipeline/leeway.hpp"

#include "fairshell/pipeline/methods.hpp"

namespace fairshell {

Leeway leeway_of(const Options& options, const Cage& cage, const Report& report) {
  const Constraints& wanted = options.constraints;
  const bool constrained = options.use_mesh_normals || !wanted.vertex_normals.empty() ||
                           !wanted.positions.empty() || !wanted.normals.empty() ||
                           !wanted.directions.empty();
  // Distances from a mesh have been measured on these very patches.
  const bool measured = report.rms_deviation.has_value();
  const bool interpolates = description_of(options.method).interpolates;
  return {options.tolerance.value_or(default_tolerance * cage.diagonal()),
          report.max_deviation.value_or(0),
          constrained || measured ? Pinned::everything
          : interpolates          ? Pinned::vertices
                                  : Pinned::corners};
}

}  // namespace fairshell
