#include "fairshell/remesh/extremes.hpp"

#include <algorithm>

namespace fairshell::remesh {

IdVector<VertexId, bool> extreme_vertices(const Reference& reference, double radius) {
  // So many cost little, and with a large tolerance each is still nearly flat.
  constexpr double fewest_neighbourhoods = 20'000;
  const TriangleMesh& mesh = reference.mesh;
  const double radius_squared = std::min(radius * radius, reference.area / fewest_neighbourhoods);
  IdVector<VertexId, bool> marked(mesh.points.size(), true);
  if (mesh.points.count() * radius_squared < 2 * reference.area) return marked;

  IdVector<VertexId, bool> taken(mesh.points.size(), false);
  std::vector<VertexId> members;
  for (const VertexId seed : mesh.vertices()) {
    if (taken[seed] || !mesh.is_smooth(seed)) continue;
    // It grows along edges, so that it stays on one side of a thin wall.
    Vector normal = Vector::Zero();
    members.assign(1, seed);
    taken[seed] = true;
    for (std::size_t i = 0; i < members.size(); ++i) {
      marked[members[i]] = false;
      for (const HalfedgeId h : mesh.fan(members[i])) {
        normal += mesh.area_vector(mesh.face(h));
        const VertexId v = mesh.to(h);
        if (taken[v] || !mesh.is_smooth(v) ||
            (mesh.points[v] - mesh.points[seed]).squaredNorm() > radius_squared)
          continue;
        taken[v] = true;
        members.push_back(v);
      }
    }
    const auto [lowest, highest] = std::minmax_element(
        members.begin(), members.end(),
        [&](VertexId a, VertexId b) { return (mesh.points[a] - mesh.points[b]).dot(normal) < 0; });
    marked[*lowest] = marked[*highest] = true;
  }
  return marked;
}

}  // namespace fairshell::remesh
