#include "fairshell/io/meshes/mesh_builder.hpp"

#include "fairshell/support/limits.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {

VertexId add_point(const Point& point, const std::string& file_name, Mesh& mesh) {
  limits::vertices.check(mesh.points.count() + 1, file_name);
  return mesh.points.add(point);
}

void add_face(const std::vector<VertexId>& loop, const std::string& file_name, Mesh& mesh) {
  limits::faces.check(mesh.faces.count() + 1, file_name);
  limits::face_corners.check(mesh.faces.corner_count() + static_cast<long long>(loop.size()),
                             file_name);
  mesh.faces.add(loop);
}

VertexId VertexTable::vertex_at(const Point& point, const std::string& file_name, Mesh& mesh) {
  const auto [entry, is_new] = vertices_.try_emplace(point);
  if (is_new) entry->second = add_point(point, file_name, mesh);
  return entry->second;
}

void begin_part(std::string_view name, int next_face, std::vector<Part>& parts) {
  if (!parts.empty() && parts.back().first_face == FaceId(next_face)) parts.pop_back();
  if (parts.empty() ? name.empty() : parts.back().name == name) return;
  parts.push_back({std::string(name), FaceId(next_face)});
}

void spread_vertex_normals(const IdVector<VertexId, Vector>& normals, Mesh& mesh) {
  if (normals.empty()) return;
  mesh.corner_normals.resize(mesh.faces.corner_count());
  for (int corner = 0; corner < mesh.faces.corner_count(); ++corner) {
    mesh.corner_normals[corner] = normals[mesh.faces.corner_vertex(corner)];
  }
}

std::string index_fault(long long number, long long count, int first_number) {
  return "a face uses vertex " + std::to_string(number) + ", which is out of range: the file has " +
         counted(count, "vertex", "vertices") + ", numbered from " + std::to_string(first_number);
}

}  // namespace fairshell
