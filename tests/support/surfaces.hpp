// Measurements of a patch surface by plain sampling, apart from the library's own.
#pragma once

#include "fairshell/patches/patch_surface.hpp"

namespace fairshell::test {

/// The signed volume enclosed, by quadrature that is exact for these degrees.
double volume(const PatchSurface& surface);

/// The worst disagreement between the two sides of the mesh's edges.
struct Seams {
  double gap = 0;
  /// In radians, over the edges that are not sharp.
  double normal_jump = 0;
};
Seams seams(const PatchSurface& surface);

/// The number of charts in which the normal turns by over 90 degrees between neighbours of a square
/// grid of samples.
int folded_charts(const PatchSurface& surface, int samples = 25);

/// The point of the surface that belongs to a vertex.
Frame frame_at(const PatchSurface& surface, VertexId v);

/// The largest distance at equal parameters between two surfaces over the same charts, after
/// mapping the first.
double distance(const PatchSurface& a, const PatchSurface& b,
                const std::function<Point(const Point&)>& map = {});

}  // namespace fairshell::test
