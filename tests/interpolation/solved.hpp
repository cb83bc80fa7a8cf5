// A mesh taken through one of the interpolating methods, and OpenSubdiv's view of the result.
#pragma once

#include <gmock/gmock.h>

#include "fairshell/files.hpp"
#include "fairshell/methods/catmull_clark/interpolation/method.hpp"
#include "fairshell/repair/prepare.hpp"
#include "fairshell/support/numbers.hpp"
#include "support/files.hpp"
#include "support/limit/cages.hpp"
#include "support/limit/opensubdiv.hpp"
#include "support/meshes.hpp"
#include "support/surfaces.hpp"

namespace fairshell::test {

inline constexpr std::array constrained_methods{Method::fair, Method::similar};
inline constexpr std::array interpolating_methods{Method::direct, Method::fair, Method::similar};

/// For the paper's own result.
inline Options unaltered(Method method, Constraints constraints = {}) {
  Options options;
  options.method = method;
  options.folds = FoldPolicy::keep;
  options.constraints = std::move(constraints);
  return options;
}

struct Solved {
  Solved(const Mesh& input, const Options& options) : mesh(prepare_mesh(input, options, report)) {
    MethodResult result = interpolation::interpolate({input, mesh, options, report});
    control = std::move(*result.control);
    surface = std::move(result.surface);
  }
  Solved(const Mesh& input, Method method) : Solved(input, unaltered(method)) {}

  /// From the surface to a vertex, and to the furthest, over the diagonal.
  double miss(VertexId v) const {
    return (frame_at(surface, v).position - mesh.cage.points[v]).norm() / mesh.cage.diagonal();
  }
  double worst_miss() const {
    double worst = 0;
    for (const VertexId v : mesh.cage.topology.vertices()) worst = std::max(worst, miss(v));
    return worst;
  }

  std::string warnings() const {
    std::string all;
    for (const Warning& warning : report.warnings) all += warning.message + "\n";
    return all;
  }

  Report report;
  PreparedMesh mesh;
  Cage control;
  PatchSurface surface;
};

inline Mesh wavy_sheet(int columns = 5, int rows = 4) {
  return grid(columns, rows,
              [](double x, double y) { return 0.5 * std::sin(x) * std::cos(0.8 * y); });
}

}  // namespace fairshell::test
