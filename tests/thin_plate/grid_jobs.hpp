#pragma once

#include "fairshell/methods/thin_plate/thin_plate_surface.hpp"
#include "fairshell/repair/prepare.hpp"

namespace fairshell::test {

/// The thin-plate method alone, without the pipeline's checks.
struct Faired {
  explicit Faired(const Mesh& mesh, const Options& options = {})
      : prepared(prepare_mesh(mesh, options, report)),
        surface(thin_plate_surface({mesh, prepared, options, report})) {}

  Report report;
  PreparedMesh prepared;
  PatchSurface surface;
};

/// The faces whose centres the predicate accepts, as the region.
template <class Predicate>
Options region_where(const Mesh& mesh, const Predicate& accepts) {
  Options options;
  for (const FaceId f : mesh.faces.ids()) {
    Point centre = Point::Zero();
    for (const VertexId v : mesh.faces[f]) centre += mesh.points[v] / mesh.faces[f].size();
    if (accepts(centre)) options.thin_plate.region.push_back(f);
  }
  return options;
}

}  // namespace fairshell::test
