#include <algorithm>

#include "fairshell/io/meshes/formats.hpp"
#include "fairshell/io/meshes/mesh_builder.hpp"
#include "fairshell/io/meshes/usd_mesh.hpp"
#include "fairshell/io/words.hpp"

namespace fairshell {
namespace {

/// Exporters often write metersPerUnit from a number in single precision.
constexpr double unit_rounding = 1e-6;

void refuse_composition(const UsdPrim& prim, const TextFile& file) {
  for (const std::string feature : {"subLayers", "references", "payload", "inherits", "specializes",
                                    "variantSet", "relocates", "clips"}) {
    const auto field = prim.metadata.find(feature);
    if (field == prim.metadata.end()) continue;
    const std::string_view text = field->second.text;
    if (text == "None" || text.find_first_not_of("[]{} \t\n") == std::string_view::npos) continue;
    file.fail_at(field->second.line,
                 (prim.name.empty() ? "the layer" : excerpt(prim.name)) + " uses " + feature +
                     ", which Fairshell does not compose; export without instancing, or flatten " +
                     "the stage with usdcat --flatten",
                 ErrorCode::unsupported_feature);
  }
}

void refuse_other_surfaces(const UsdPrim& prim, const TextFile& file) {
  if (!is_any_of(prim.type, {"PointInstancer", "NurbsPatch", "TetMesh", "Cube", "Sphere", "Cone",
                             "Cylinder", "Cylinder_1", "Capsule", "Capsule_1", "Plane"})) {
    return;
  }
  file.fail_at(prim.line,
               excerpt(prim.name) + " is a " + std::string(prim.type) +
                   ", which is not supported; convert it to a mesh or hide it",
               ErrorCode::unsupported_feature);
}

bool can_show_surfaces(const UsdPrim& prim, const UsdAttributes& attributes) {
  if (prim.specifier == "class" || ends_with(prim.type, "Light") ||
      is_any_of(prim.type, {"Material", "Shader", "NodeGraph", "GeomSubset"})) {
    return false;
  }
  const auto active = prim.metadata.find("active");
  if (active != prim.metadata.end() && is_any_of(active->second.text, {"false", "False", "0"})) {
    return false;
  }
  return attributes.token("visibility") != "invisible" &&
         !is_any_of(attributes.token("purpose"), {"guide", "proxy"});
}

void collect_usd_meshes(const UsdPrim& prim, const Eigen::Affine3d& parent, const TextFile& file,
                        std::vector<Mesh>& meshes) {
  const UsdAttributes attributes(prim, file);
  if (!can_show_surfaces(prim, attributes)) return;
  refuse_composition(prim, file);
  refuse_other_surfaces(prim, file);
  const bool is_mesh = prim.type == "Mesh" || attributes.value("faceVertexCounts");
  // An animated camera is no reason to refuse the file.
  const auto is_camera = [](const UsdPrim& child) { return child.type == "Camera"; };
  if (!is_mesh && std::all_of(prim.children.begin(), prim.children.end(), is_camera)) return;

  const Eigen::Affine3d placement = attributes.placement(parent);
  if (is_mesh) {
    meshes.push_back(read_usd_mesh(attributes, placement));
    meshes.back().name = prim.name;
  }
  for (const UsdPrim& child : prim.children) collect_usd_meshes(child, placement, file, meshes);
}

/// Lets a mesh keep its corners among others that round theirs.
void tag_lone_corners(Mesh& mesh) {
  IdVector<VertexId, int> faces(mesh.points.count(), 0);
  for (int i = 0; i < mesh.faces.corner_count(); ++i) ++faces[mesh.faces.corner_vertex(i)];
  for (const VertexId v : faces.ids()) {
    if (faces[v] == 1) mesh.corners.push_back({v});
  }
}

void append_usd_part(const Mesh& part, const std::string& file_name, Mesh& whole) {
  const int first_vertex = whole.points.count();
  const int first_face = whole.faces.count();
  const auto moved = [&](VertexId v) { return VertexId(first_vertex + v.index()); };
  begin_part(part.name, first_face, whole.parts);
  if (!part.corner_normals.empty()) {
    std::vector<Vector>& normals = whole.corner_normals;
    normals.resize(whole.faces.corner_count(), Vector::Zero());
    normals.insert(normals.end(), part.corner_normals.begin(), part.corner_normals.end());
  }
  for (const Point& point : part.points) add_point(point, file_name, whole);
  std::vector<VertexId> loop;
  for (const FaceId f : part.faces.ids()) {
    loop.clear();
    for (const VertexId v : part.faces[f]) loop.push_back(moved(v));
    add_face(loop, file_name, whole);
  }
  if (!whole.corner_normals.empty()) {
    whole.corner_normals.resize(whole.faces.corner_count(), Vector::Zero());
  }
  for (const auto& [from, to, sharpness] : part.creases) {
    whole.creases.push_back({moved(from), moved(to), sharpness});
  }
  for (const auto& [v, sharpness] : part.corners) whole.corners.push_back({moved(v), sharpness});
  for (const FaceId f : part.holes) whole.holes.emplace_back(first_face + f.index());
}

/// Any unit but the four that Fairshell knows is converted to metres.
void apply_usd_unit(const UsdPrim& layer, const TextFile& file, Mesh& mesh) {
  const auto field = layer.metadata.find("metersPerUnit");
  if (field == layer.metadata.end()) return;
  const double metres = parse_number(field->second.text).value_or(0);
  if (metres <= 0) file.fail_at(field->second.line, "metersPerUnit must be a positive number");
  for (const auto& [unit, size] : {std::pair(Unit::millimetre, 0.001),
                                   {Unit::centimetre, 0.01},
                                   {Unit::metre, 1.0},
                                   {Unit::inch, 0.0254}}) {
    if (std::abs(metres / size - 1) < unit_rounding) mesh.unit = unit;
  }
  if (mesh.unit) return;
  mesh.unit = Unit::metre;
  for (Point& point : mesh.points) point *= metres;
}

}  // namespace

Mesh parse_usda(const TextFile& file) {
  const UsdPrim layer = parse_usd_layer(file);
  std::vector<Mesh> parts;
  collect_usd_meshes(layer, Eigen::Affine3d::Identity(), file, parts);

  Mesh whole;
  for (const Mesh& part : parts) {
    if (part.boundary_rule == BoundaryRule::round_corners) whole.boundary_rule = part.boundary_rule;
  }
  for (Mesh& part : parts) {
    if (part.boundary_rule != whole.boundary_rule) tag_lone_corners(part);
    append_usd_part(part, file.name(), whole);
  }
  apply_usd_unit(layer, file, whole);
  return whole;
}

}  // namespace fairshell
