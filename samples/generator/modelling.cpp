#include "modelling.hpp"

namespace fairshell::samples {

Ring add_ring(Mesh& mesh, const std::vector<Point>& points) {
  Ring ring;
  for (const Point& point : points) ring.push_back(mesh.points.add(point));
  return ring;
}

void bridge_side(Mesh& mesh, const Ring& from, const Ring& to, int k) {
  const std::size_t next = (k + 1) % from.size();
  mesh.faces.add({from[k], from[next], to[next], to[k]});
}

void bridge(Mesh& mesh, const Ring& from, const Ring& to) {
  for (int k = 0; k < static_cast<int>(from.size()); ++k) bridge_side(mesh, from, to, k);
}

void settle_on_limit(Mesh& mesh) {
  IdVector<VertexId, Vector> neighbours(mesh.points.size(), Vector::Zero());
  IdVector<VertexId, int> valence(mesh.points.size(), 0);
  for (const FaceId f : mesh.faces.ids()) {
    const FaceList::Loop quad = mesh.faces[f];
    for (int k = 0; k < 4; ++k) {
      neighbours[quad[k]] += 4 * mesh.points[quad[(k + 1) % 4]] + mesh.points[quad[(k + 2) % 4]];
      ++valence[quad[k]];
    }
  }
  for (const VertexId v : mesh.points.ids()) {
    const int n = valence[v];
    mesh.points[v] = (n * n * mesh.points[v] + neighbours[v]) / (n * (n + 5));
  }
}

}  // namespace fairshell::samples
