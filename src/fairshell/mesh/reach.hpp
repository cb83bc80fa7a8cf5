// Neighbourhoods of sets of vertices and faces. Each result is in order and without repeats.
#pragma once

#include <vector>

#include "fairshell/mesh/topology.hpp"

namespace fairshell {

std::vector<FaceId> faces_round(const Topology& topology, const std::vector<VertexId>& vertices);

std::vector<VertexId> vertices_of(const Topology& topology, const std::vector<FaceId>& faces);

/// With all vertices of the faces round them, this many times over.
std::vector<VertexId> widened(const Topology& topology, std::vector<VertexId> vertices, int rings);

std::vector<FaceId> all_faces(const Topology& topology);

}  // namespace fairshell
