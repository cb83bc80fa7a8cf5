// Faults of a mesh that no repair can mend, and the words for places in an unrepaired mesh.
#pragma once

#include <string>

#include "fairshell/options.hpp"

namespace fairshell {

/// Throws ErrorCode::invalid_mesh or limit_exceeded unless the mesh has faces, their vertices exist
/// and are finite, and its normals and parts match its faces.
void validate_mesh(const Mesh& mesh);

/// Throws ErrorCode::invalid_option for a weld tolerance or a crease angle out of range.
void validate_repair_options(const Options& options);

/// As Cage::describe. An id that the mesh lacks is given without a position.
std::string describe(const Mesh& mesh, VertexId v);
std::string describe(const Mesh& mesh, VertexId from, VertexId to);
/// The mesh must be valid.
std::string describe(const Mesh& mesh, FaceId f);

/// The part that a face of a valid mesh lies in, or null.
const Part* part_of(const Mesh& mesh, FaceId f);

}  // namespace fairshell
