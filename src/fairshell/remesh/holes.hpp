// Closing polygons and holes with triangles.
#pragma once

#include <vector>

#include "fairshell/remesh/triangle_mesh.hpp"

namespace fairshell::remesh {

/// Adds triangles that cover a loop of vertices, joined to one another only. Returns the half-edge
/// along each side of the loop.
std::vector<HalfedgeId> add_polygon(TriangleMesh& mesh, const std::vector<VertexId>& loop);

/// The loops of the boundary in which no two vertices are more than `width` apart. The rim of a
/// sheet that is itself no wider is not a hole.
std::vector<std::vector<HalfedgeId>> find_holes(const TriangleMesh& mesh, double width);

/// Covers the hole with triangles of its edges' size, which continue the surface with the least
/// bending (Liepa 2003). Other half-edges keep their ids.
void fill_hole(TriangleMesh& mesh, const std::vector<HalfedgeId>& hole);

}  // namespace fairshell::remesh
