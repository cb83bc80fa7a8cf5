// The few box-modelling operations that the samples are made with.
#pragma once

#include <vector>

#include "fairshell/mesh.hpp"

namespace fairshell::samples {

/// A closed loop of vertices.
using Ring = std::vector<VertexId>;

Ring add_ring(Mesh& mesh, const std::vector<Point>& points);

/// Adds the quad between the k-th sides of two rings of one size. It faces outward if the rings run
/// counter-clockwise when seen from beyond `to`.
void bridge_side(Mesh& mesh, const Ring& from, const Ring& to, int k);
void bridge(Mesh& mesh, const Ring& from, const Ring& to);

/// Moves each vertex of a closed quad mesh onto its Catmull-Clark limit. A cage is easy to draw
/// without ripples, and this makes of it a mesh whose vertices lie on a fair surface.
void settle_on_limit(Mesh& mesh);

}  // namespace fairshell::samples
