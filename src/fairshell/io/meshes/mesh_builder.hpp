// What all mesh readers do to the mesh that they fill.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "fairshell/mesh.hpp"

namespace fairshell {

// These refuse to pass the size limits, naming the file.
VertexId add_point(const Point& point, const std::string& file_name, Mesh& mesh);
void add_face(const std::vector<VertexId>& loop, const std::string& file_name, Mesh& mesh);

/// For formats that do not say which corners are one vertex: those at exactly the same point are.
class VertexTable {
 public:
  VertexId vertex_at(const Point& point, const std::string& file_name, Mesh& mesh);

 private:
  struct PointHash {
    std::size_t operator()(const Point& point) const {
      const std::hash<double> hash;
      return (hash(point.x()) * 31 + hash(point.y())) * 31 + hash(point.z());
    }
  };

  std::unordered_map<Point, VertexId, PointHash> vertices_;
};

/// Names the faces from `next_face` on. A part that has no faces yet gives way.
void begin_part(std::string_view name, int next_face, std::vector<Part>& parts);

/// Gives each corner the normal of its vertex. Does nothing if there are no normals.
void spread_vertex_normals(const IdVector<VertexId, Vector>& normals, Mesh& mesh);

/// Says that a face names a vertex outside the `count` numbered from `first_number`.
std::string index_fault(long long number, long long count, int first_number);

}  // namespace fairshell
