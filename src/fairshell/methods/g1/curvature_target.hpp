// The curvature that a step of geometric fairing aims at: the surface's own, smoothed.
#pragma once

#include <vector>

#include "fairshell/methods/g1/polygons.hpp"
#include "fairshell/methods/g1/quad_geometry.hpp"

namespace fairshell::g1 {

/// What a step measures of a quad.
struct MeasuredQuad {
  QuadFrame frame;
  CurvatureMoments moments;
  std::array<Vector, 4> corner_normals;
};

/// `quads` are those of the faces, in order. The result holds the target at the corners of each,
/// in its frame.
std::vector<LaneTensor> curvature_targets(const Polygons& polygons,
                                          const std::vector<FaceId>& faces,
                                          const std::vector<MeasuredQuad>& quads);

}  // namespace fairshell::g1
