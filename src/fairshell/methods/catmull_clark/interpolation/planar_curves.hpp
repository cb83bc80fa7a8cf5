// The creases and boundaries whose vertices lie in a plane, and which must stay in it.
#pragma once

#include <vector>

#include "fairshell/methods/catmull_clark/interpolation/control_net.hpp"

namespace fairshell::interpolation {

struct PlanarCurve {
  /// Orthogonal unit vectors along which it may not move: one, or two if it is straight.
  std::vector<Vector> normals;
  /// A half-edge of the net for each of its edges there.
  std::vector<HalfedgeId> sides;
  /// Those of the net at which it ends, if it does.
  std::vector<VertexId> ends;
};

/// The net is a subdivision of a cage with the connectivity of `cage`. The last edge of a crease
/// that fades out is left out, since the smooth surface round it decides its course.
std::vector<PlanarCurve> planar_curves(const Cage& cage, const ControlNet& net);

}  // namespace fairshell::interpolation
