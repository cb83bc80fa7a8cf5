// Recognising the sharp edges and corners of a triangle mesh.
#pragma once

#include "fairshell/remesh/flats.hpp"
#include "fairshell/remesh/triangle_mesh.hpp"

namespace fairshell::remesh {

/// Marks as features the edges that are sharp when seen at the scale of the tolerance. Features
/// that are marked already stay. `regions` are those of find_planar_regions().
void find_sharp_edges(TriangleMesh& mesh, const Flats& regions, double tolerance);

/// Sets the kind of every vertex from the features.
void find_corners(TriangleMesh& mesh, double tolerance);

}  // namespace fairshell::remesh
