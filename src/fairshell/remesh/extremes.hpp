// The few vertices of a dense mesh that speak for the rest.
#pragma once

#include "fairshell/remesh/reference.hpp"

namespace fairshell::remesh {

/// Marks the vertices on features, and the highest and the lowest of every neighbourhood of about
/// this radius. A smooth surface that passes near those passes near the others. If that would not
/// make them fewer, all are marked.
IdVector<VertexId, bool> extreme_vertices(const Reference& reference, double radius);

}  // namespace fairshell::remesh
