#include "fairshell/io/meshes/usd_mesh.hpp"

#include <algorithm>
#include <numeric>

#include "fairshell/io/words.hpp"
#include "fairshell/support/limits.hpp"

namespace fairshell {
namespace {

long long total_of(const std::vector<int>& counts) {
  return std::accumulate(counts.begin(), counts.end(), 0LL);
}

void read_usd_points(const UsdAttributes& prim, Mesh& mesh) {
  for (const Vector& point : prim.vectors("points")) {
    const VertexId v = mesh.points.add(point);
    if (mesh.points[v].allFinite()) continue;
    prim.fail("points",
              "has a coordinate that is not finite in point " + std::to_string(v.index()));
  }
}

/// Returns the place in faceVertexIndices of each corner.
std::vector<int> read_usd_faces(const UsdAttributes& prim, bool reversed, Mesh& mesh) {
  const std::vector<int> counts = prim.indices("faceVertexCounts", limits::face_sides.most + 1);
  const std::vector<int> indices = prim.indices("faceVertexIndices", mesh.points.count());
  if (total_of(counts) != static_cast<long long>(indices.size())) {
    prim.fail("faceVertexIndices", "is not as long as faceVertexCounts says");
  }
  const bool smooth_triangles = prim.token("triangleSubdivisionRule") == "smooth";
  std::vector<int> sources;
  std::vector<int> loop;
  for (const int sides : counts) {
    if (sides < 3) prim.fail("faceVertexCounts", "has a face of fewer than three vertices");
    if (sides == 3 && smooth_triangles) {
      prim.fail("triangleSubdivisionRule", "is \"smooth\", which is not supported; remove it",
                ErrorCode::unsupported_feature);
    }
    loop.clear();
    for (int i = 0; i < sides; ++i) {
      sources.push_back(mesh.faces.corner_count() + (reversed ? (sides - i) % sides : i));
      loop.push_back(indices[sources.back()]);
    }
    mesh.faces.add(loop);
  }
  return sources;
}

/// Normals that do not fit the mesh are left out, as viewers do.
void read_usd_normals(const UsdAttributes& prim, const std::vector<int>& sources, Mesh& mesh) {
  const std::string name = prim.value("primvars:normals") ? "primvars:normals" : "normals";
  const std::vector<Vector> values = prim.vectors(name);
  if (values.empty()) return;
  std::vector<int> indices = prim.indices(name + ":indices", static_cast<long long>(values.size()));
  if (indices.empty()) {
    indices.resize(values.size());
    std::iota(indices.begin(), indices.end(), 0);
  }
  const std::string interpolation = prim.interpolation(name);
  const bool per_corner = interpolation == "faceVarying";
  const bool per_face = interpolation == "uniform";
  const int expected = per_corner ? mesh.faces.corner_count()
                       : per_face ? mesh.faces.count()
                                  : mesh.points.count();
  if (static_cast<int>(indices.size()) != expected) return;
  for (const FaceId f : mesh.faces.ids()) {
    int corner = mesh.faces.first_corner(f);
    for (const VertexId v : mesh.faces[f]) {
      const int element = per_corner ? sources[corner++] : per_face ? f.index() : v.index();
      mesh.corner_normals.emplace_back(values[indices[element]].normalized());
    }
  }
}

/// A crease is a chain of vertices, with a sharpness for the whole chain or for each of its edges.
void read_usd_creases(const UsdAttributes& prim, Mesh& mesh) {
  const std::vector<int> vertices = prim.indices("creaseIndices", mesh.points.count());
  const std::vector<int> lengths = prim.indices("creaseLengths", limits::face_corners.most);
  const std::vector<double> sharpness = prim.numbers("creaseSharpnesses");
  if (total_of(lengths) != static_cast<long long>(vertices.size()) ||
      std::any_of(lengths.begin(), lengths.end(), [](int length) { return length < 2; })) {
    prim.fail("creaseLengths", "does not divide creaseIndices into chains of two or more");
  }
  const bool per_chain = sharpness.size() == lengths.size();
  if (!per_chain && sharpness.size() != vertices.size() - lengths.size()) {
    prim.fail("creaseSharpnesses", "needs one value for each crease or for each of its edges");
  }
  std::size_t start = 0;
  for (std::size_t chain = 0; chain < lengths.size(); start += lengths[chain++]) {
    for (std::size_t i = start; i + 1 < start + lengths[chain]; ++i) {
      mesh.creases.push_back({VertexId(vertices[i]), VertexId(vertices[i + 1]),
                              sharpness[per_chain ? chain : i - chain]});
    }
  }
}

void read_usd_corners(const UsdAttributes& prim, Mesh& mesh) {
  const std::vector<int> vertices = prim.indices("cornerIndices", mesh.points.count());
  const std::vector<double> sharpness = prim.numbers("cornerSharpnesses");
  if (sharpness.size() != vertices.size()) {
    prim.fail("cornerSharpnesses", "needs one value for each of cornerIndices");
  }
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    mesh.corners.push_back({VertexId(vertices[i]), sharpness[i]});
  }
}

void read_old_blender_tags(const UsdAttributes& prim, Mesh& mesh) {
  read_usd_creases(prim, mesh);
  for (Crease& crease : mesh.creases) {
    const double weight = std::clamp(crease.sharpness, 0.0, 1.0);
    crease.sharpness = infinitely_sharp * weight * weight;
  }
  for (const int v : prim.indices("cornerIndices", mesh.points.count()))
    mesh.corners.push_back({VertexId(v)});
}

}  // namespace

Mesh read_usd_mesh(const UsdAttributes& prim, UsdSharpness sharpness) {
  Mesh mesh;
  read_usd_points(prim, mesh);
  const bool left_handed = prim.token("orientation") == "leftHanded";
  const std::vector<int> sources = read_usd_faces(prim, left_handed, mesh);
  read_usd_normals(prim, sources, mesh);
  if (sharpness == UsdSharpness::old_blender) {
    read_old_blender_tags(prim, mesh);
  } else {
    read_usd_creases(prim, mesh);
    read_usd_corners(prim, mesh);
  }
  mesh.may_be_subdivided = !is_any_of(prim.token("subdivisionScheme"), {"none", "bilinear"});
  for (const int f : prim.indices("holeIndices", mesh.faces.count())) mesh.holes.emplace_back(f);
  const std::string boundary = prim.token("interpolateBoundary");
  if (boundary == "edgeOnly" || boundary == "none") {
    mesh.boundary_rule = BoundaryRule::round_corners;
  }
  return mesh;
}

}  // namespace fairshell
