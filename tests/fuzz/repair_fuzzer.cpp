// Faces on a small lattice, where coincident, collinear and non-manifold cases are the rule.
#include "fuzz/check_mesh.hpp"
#include "fuzz/fuzz.hpp"

void fairshell::test::fuzz(const std::string& bytes) {
  if (bytes.empty() || bytes.size() > 120) return;
  Options options;
  options.repair.weld = (bytes[0] & 1) == 0;
  options.repair.join_triangles = (bytes[0] & 2) != 0;
  if ((bytes[0] & 4) != 0) options.repair.weld_tolerance = 0.3;
  if ((bytes[0] & 8) != 0) options.creases.angle = 45;
  if ((bytes[0] & 16) != 0) options.constraints.cuts = {{VertexId(0), VertexId(1)}};

  // Each lattice point comes twice exactly, once almost, and once a little to the side.
  Mesh mesh;
  for (const double offset : {0.0, 0.0, 1e-7, 0.2}) {
    for (int i = 0; i < 32; ++i) mesh.points.add(Point(i & 3, i >> 2 & 3, offset + (i >> 4)));
  }
  std::vector<int> loop;
  for (const char byte : bytes.substr(1)) {
    loop.push_back(byte & 0x7F);
    if ((byte & 0x80) == 0 || loop.size() < 3) continue;
    mesh.faces.add(loop);
    loop.clear();
  }
  check_prepared(mesh, options);
}
