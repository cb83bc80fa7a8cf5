#include "fairshell/mesh/reach.hpp"

#include "fairshell/support/sorted.hpp"

namespace fairshell {

std::vector<FaceId> faces_round(const Topology& topology, const std::vector<VertexId>& vertices) {
  std::vector<FaceId> faces;
  for (const VertexId v : vertices) {
    for (const HalfedgeId h : topology.fan(v)) faces.push_back(topology.face(h));
  }
  sort_unique(faces);
  return faces;
}

std::vector<VertexId> vertices_of(const Topology& topology, const std::vector<FaceId>& faces) {
  std::vector<VertexId> vertices;
  for (const FaceId f : faces) {
    vertices.insert(vertices.end(), topology.vertices(f).begin(), topology.vertices(f).end());
  }
  sort_unique(vertices);
  return vertices;
}

std::vector<VertexId> widened(const Topology& topology, std::vector<VertexId> vertices, int rings) {
  sort_unique(vertices);
  for (int ring = 0; ring < rings; ++ring) {
    vertices = vertices_of(topology, faces_round(topology, vertices));
  }
  return vertices;
}

std::vector<FaceId> all_faces(const Topology& topology) {
  std::vector<FaceId> faces;
  faces.reserve(topology.face_count());
  for (const FaceId f : topology.faces()) faces.push_back(f);
  return faces;
}

}  // namespace fairshell
