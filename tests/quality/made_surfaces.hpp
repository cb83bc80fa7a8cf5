// Surfaces whose folds, kinks and crossings are known without any method's help.
#pragma once

#include "fairshell/mesh/split.hpp"
#include "fairshell/patches/patch_surface.hpp"
#include "support/meshes.hpp"

namespace fairshell::test {

/// The mesh's own faces, as one bilinear piece in each chart.
inline PatchSurface faceted(const Mesh& mesh) {
  const Cage cage = cage_of(mesh);
  const Cage split = split_into_quads(cage);
  PatchSurface surface(cage.topology, cage.provenance);
  for (const FaceId f : cage.topology.faces()) {
    const IdRange<ChartId> charts = surface.charts.of(f);
    for (int k = 0; k < charts.size(); ++k) {
      const FaceList::Loop quad =
          charts.size() == 1 ? cage.topology.vertices(f)
                             : split.topology.vertices(corner_quad(cage.topology.halfedges(f)[k]));
      const auto& points = charts.size() == 1 ? cage.points : split.points;
      BezierPatch patch(1, 1);
      patch.pole(0, 0) = points[quad[0]];
      patch.pole(1, 0) = points[quad[1]];
      patch.pole(1, 1) = points[quad[2]];
      patch.pole(0, 1) = points[quad[3]];
      surface.pieces[charts[k]] = {{Rect{}, patch}};
    }
  }
  return surface;
}

/// The patch in rings of pieces that halve towards (0, 0), as round an extraordinary vertex.
inline std::vector<Piece> graded(const BezierPatch& patch, int levels) {
  std::vector<Piece> pieces;
  const auto add = [&](const Rect& part) { pieces.push_back({part, patch.restricted(part)}); };
  double size = 1;
  for (int level = 0; level < levels; ++level, size /= 2) {
    add({size / 2, size, 0, size / 2});
    add({size / 2, size, size / 2, size});
    add({0, size / 2, size / 2, size});
  }
  add({0, size, 0, size});
  return pieces;
}

}  // namespace fairshell::test
