#include "fuzz/check_mesh.hpp"

#include <algorithm>
#include <cassert>

#include "fairshell/io/meshes/formats.hpp"
#include "fairshell/repair/prepare.hpp"

namespace fairshell::test {

Mesh pyramid() {
  Mesh mesh;
  mesh.points = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0.5, 0.5, 1}};
  mesh.faces.add({3, 2, 1, 0});
  for (int i = 0; i < 4; ++i) mesh.faces.add({i, (i + 1) % 4, 4});
  mesh.first_number = 1;
  return mesh;
}

void check_prepared(const Mesh& mesh, const Options& options) {
  Report report;
  const PreparedMesh prepared = prepare_mesh(mesh, options, report);
  const Cage& cage = prepared.cage;
  const Topology& topology = cage.topology;
  for (const HalfedgeId h : topology.halfedges()) {
    assert(cage.along(h).norm() > 0);
    const HalfedgeId twin = topology.twin(h);
    assert(!twin.valid() || (topology.twin(twin) == h && topology.from(twin) == topology.to(h)));
  }
  for (const FaceId f : topology.faces()) {
    const FaceList::Loop loop = topology.vertices(f);
    assert(loop.size() >= 3);
    for (const VertexId v : loop) assert(std::count(loop.begin(), loop.end(), v) == 1);
  }
  for (const VertexId v : topology.vertices()) {
    const VertexId input = cage.provenance.input_vertex[v];
    assert(prepared.survivor[input] == input && cage.points[v] == mesh.points[input]);
  }
  for (const VertexNormal& given : prepared.normals) assert(given.normal.isUnitary(1e-9));
}

void check_file(const char* name, const std::string& bytes) {
  const Mesh mesh = parse_mesh(name, bytes);
  if (mesh.faces.corner_count() > 200) return;
  Options options;
  options.use_mesh_normals = options.creases.from_normals = bytes.size() % 2 == 0;
  options.repair.join_triangles = bytes.size() % 3 == 0;
  check_prepared(mesh, options);
}

}  // namespace fairshell::test
