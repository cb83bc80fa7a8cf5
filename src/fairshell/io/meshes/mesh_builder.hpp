// What all mesh readers do to the mesh that they fill.
#pragma once

#include <string>
#include <vector>

#include "fairshell/mesh.hpp"

namespace fairshell {

// These refuse to pass the size limits, naming the file.
VertexId add_point(const Point& point, const std::string& file_name, Mesh& mesh);
void add_face(const std::vector<VertexId>& loop, const std::string& file_name, Mesh& mesh);

/// Names the faces from `next_face` on. A part that has no faces yet gives way.
void begin_part(std::string_view name, int next_face, std::vector<Part>& parts);

/// Gives each corner the normal of its vertex. Does nothing if there are no normals.
void spread_vertex_normals(const IdVector<VertexId, Vector>& normals, Mesh& mesh);

/// Says that a face names a vertex outside the `count` numbered from `first_number`.
std::string index_fault(long long number, long long count, int first_number);

}  // namespace fairshell
