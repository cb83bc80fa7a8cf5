#include "fairshell/occt/embedding/mesh_sources.hpp"

#include <algorithm>
#include <numeric>

#include <NCollection_Vec3.hxx>

#include "fairshell/occt/detail/occt_call.hpp"

namespace fairshell {

Mesh mesh_from(const MeshArrays& arrays) {
  if (!arrays.coordinates || !arrays.face_sizes || !arrays.corner_vertices ||
      arrays.vertex_count <= 0 || arrays.face_count <= 0) {
    throw Error(ErrorCode::invalid_mesh, "one of the mesh's arrays is empty");
  }
  const int* const sizes_end = arrays.face_sizes + arrays.face_count;
  if (*std::min_element(arrays.face_sizes, sizes_end) < 0 ||
      std::accumulate(arrays.face_sizes, sizes_end, 0LL) != arrays.corner_count) {
    throw Error(ErrorCode::invalid_mesh, "the faces' sizes do not add up to the corner count, " +
                                             std::to_string(arrays.corner_count));
  }
  Mesh mesh;
  for (int v = 0; v < arrays.vertex_count; ++v)
    mesh.points.emplace_back(arrays.coordinates + 3 * v);
  const int* corners = arrays.corner_vertices;
  for (const int* size = arrays.face_sizes; size != sizes_end; corners += *size++) {
    mesh.faces.add(std::vector<int>(corners, corners + *size));
  }
  return mesh;
}

Mesh mesh_from(const Poly_Triangulation& triangulation) {
  Mesh mesh;
  mesh.first_number = 1;
  for (int node = 1; node <= triangulation.NbNodes(); ++node) {
    mesh.points.push_back(from_occt(triangulation.Node(node).XYZ()));
  }
  for (int t = 1; t <= triangulation.NbTriangles(); ++t) {
    const Poly_Triangle& nodes = triangulation.Triangle(t);
    mesh.faces.add({nodes(1) - 1, nodes(2) - 1, nodes(3) - 1});
    for (int corner = 1; corner <= 3 && triangulation.HasNormals(); ++corner) {
      NCollection_Vec3<float> normal;
      if (mesh.points.contains(VertexId(nodes(corner) - 1))) {
        triangulation.Normal(nodes(corner), normal);
      }
      mesh.corner_normals.emplace_back(normal.x(), normal.y(), normal.z());
    }
  }
  return mesh;
}

}  // namespace fairshell
