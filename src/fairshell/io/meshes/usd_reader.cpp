#include <algorithm>

#include "fairshell/io/meshes/formats.hpp"
#include "fairshell/io/meshes/scene.hpp"
#include "fairshell/io/meshes/usd_instancer.hpp"
#include "fairshell/io/meshes/usd_mesh.hpp"
#include "fairshell/io/meshes/usd_stage.hpp"
#include "fairshell/io/words.hpp"

namespace fairshell {
namespace {

/// What USD takes where a layer states none.
constexpr double default_metres_per_unit = 0.01;

using Version = std::pair<long long, long long>;
constexpr Version first_blender_with_true_sharpness{4, 4};

std::string layer_text(const UsdPrim& layer, std::string_view name, const TextFile& file) {
  const auto field = layer.metadata.find(name);
  if (field == layer.metadata.end()) return {};
  const std::vector<std::string> texts = usd_strings(field->second, file);
  return texts.empty() ? "" : texts[0];
}

/// Blender writes "Blender v4.2.0" as the layer's doc, and flattening puts other text before it.
std::optional<Version> blender_version(std::string_view doc) {
  while (!doc.empty()) {
    if (take_word(doc) != "Blender") continue;
    std::string_view version = take_word(doc);
    if (starts_with(version, "v")) version.remove_prefix(1);
    const std::optional<long long> major = parse_integer(take_until(version, '.'));
    const std::optional<long long> minor = parse_integer(take_until(version, '.'));
    if (major && minor) return Version(*major, *minor);
  }
  return std::nullopt;
}

void refuse_other_surfaces(const UsdPrim& prim, const TextFile& file) {
  if (!is_any_of(prim.type, {"NurbsPatch", "TetMesh", "Cube", "Sphere", "Cone", "Cylinder",
                             "Cylinder_1", "Capsule", "Capsule_1", "Plane"})) {
    return;
  }
  file.fail_at(prim.line,
               excerpt(prim.name) + " is a " + std::string(prim.type) +
                   ", which is not supported; convert it to a mesh or hide it",
               ErrorCode::unsupported_feature);
}

bool is_usd_mesh(const ComposedPrim* prim) {
  return prim->shown &&
         (prim->fields.type == "Mesh" || prim->fields.attributes.count("faceVertexCounts") > 0);
}

/// Walks the composed prims, reading each mesh and each transform once however often it is placed.
class UsdCollector {
 public:
  UsdCollector(const TextFile& file, std::optional<Version> blender)
      : file_(file), blender_(blender) {}

  UsdSharpness sharpness() const {
    const bool is_old = blender_ && *blender_ < first_blender_with_true_sharpness;
    return is_old ? UsdSharpness::old_blender : UsdSharpness::standard;
  }

  InstancedMeshes collect(const ComposedPrim& root) {
    visit(root, root.fields.name, Eigen::Affine3d::Identity(), false);
    return std::move(scene_);
  }

 private:
  struct Contents {
    Eigen::Affine3d transform;
    bool resets_transform = false;
    std::optional<int> mesh;
    std::vector<PointInstance> points;
    /// A mesh that is only the geometry of this object, and goes by its name.
    const ComposedPrim* own_shape = nullptr;
  };

  void visit(const ComposedPrim& prim, const std::string& name, const Eigen::Affine3d& parent,
             bool is_under_over) {
    scene_objects.check(++visits_, file_.name());
    is_under_over = is_under_over || prim.fields.specifier == "over";
    if (!prim.shown || (is_under_over && prim.is_referred_to)) return;
    refuse_other_surfaces(prim.fields, file_);
    // An animated camera is no reason to refuse the file.
    const auto is_camera = [](const ComposedPrim* child) { return child->fields.type == "Camera"; };
    if (!is_usd_mesh(&prim) && prim.prototypes.empty() &&
        std::all_of(prim.children.begin(), prim.children.end(), is_camera)) {
      return;
    }

    const Contents& contents = contents_of(prim);
    const Eigen::Affine3d placement =
        contents.resets_transform ? contents.transform : parent * contents.transform;
    if (contents.mesh) scene_.instances.push_back({*contents.mesh, name, placement});
    for (const ComposedPrim* child : prim.children) {
      visit(*child, child == contents.own_shape ? name : child->fields.name, placement,
            is_under_over);
    }
    for (const PointInstance& point : contents.points) {
      const ComposedPrim& prototype = *prim.prototypes[point.prototype];
      visit(prototype, prototype.fields.name, placement * point.placement, false);
    }
  }

  const Contents& contents_of(const ComposedPrim& prim) {
    const auto [entry, is_new] = contents_.try_emplace(&prim);
    Contents& contents = entry->second;
    if (!is_new) return contents;
    const UsdAttributes attributes(prim.fields, file_);
    contents.transform = attributes.placement();
    const std::vector<std::string> order = attributes.tokens("xformOpOrder");
    contents.resets_transform = std::count(order.begin(), order.end(), "!resetXformStack!") > 0;
    if (is_usd_mesh(&prim)) {
      contents.mesh = mesh_of(prim.fields);
    } else if (!prim.prototypes.empty()) {
      contents.points =
          read_point_instances(prim.fields, static_cast<int>(prim.prototypes.size()), file_);
    } else {
      contents.own_shape = own_shape(prim);
    }
    return contents;
  }

  /// Instances of a Mesh prim differ in their transforms, but not in the text of anything else.
  int mesh_of(const UsdPrim& prim) {
    std::vector<const char*> texts;
    for (const auto& [name, value] : prim.attributes) {
      if (!starts_with(name, "xformOp")) texts.push_back(value.text.data());
    }
    const auto [entry, is_new] =
        meshes_.try_emplace(std::move(texts), static_cast<int>(scene_.meshes.size()));
    if (!is_new) return entry->second;
    const Mesh& mesh = scene_.meshes.emplace_back(read_usd_mesh({prim, file_}, sharpness()));
    limits::vertices.check(vertices_ += mesh.points.count(), file_.name());
    limits::face_corners.check(corners_ += mesh.faces.corner_count(), file_.name());
    return entry->second;
  }

  /// Blender writes /root/object/mesh data, Maya may write /object/objectShape, and an instance is
  /// known by its own name and not by its prototype's.
  const ComposedPrim* own_shape(const ComposedPrim& object) const {
    const std::vector<const ComposedPrim*>& children = object.children;
    if (object.fields.name.empty() ||
        std::count_if(children.begin(), children.end(), is_usd_mesh) != 1)
      return nullptr;
    const ComposedPrim* mesh = *std::find_if(children.begin(), children.end(), is_usd_mesh);
    if (object.is_instance) return mesh;
    if (mesh->fields.attributes.count("xformOpOrder") > 0) return nullptr;
    const bool is_data = blender_ ? object.fields.name != "root"
                                  : mesh->fields.name.find("Shape") != std::string::npos;
    return is_data ? mesh : nullptr;
  }

  const TextFile& file_;
  std::optional<Version> blender_;
  InstancedMeshes scene_;
  std::map<const ComposedPrim*, Contents> contents_;
  std::map<std::vector<const char*>, int> meshes_;
  long long visits_ = 0;
  long long vertices_ = 0;
  long long corners_ = 0;
};

/// Lets a mesh keep its corners among others that round theirs.
void tag_lone_corners(Mesh& mesh) {
  IdVector<VertexId, int> faces(mesh.points.count(), 0);
  for (int i = 0; i < mesh.faces.corner_count(); ++i) ++faces[mesh.faces.corner_vertex(i)];
  for (const VertexId v : faces.ids()) {
    if (faces[v] == 1) mesh.corners.push_back({v});
  }
}

Mesh assemble_usd(InstancedMeshes scene, const TextFile& file) {
  BoundaryRule rule = BoundaryRule::keep_corners;
  bool may_be_subdivided = true;
  for (const Mesh& mesh : scene.meshes) {
    if (mesh.boundary_rule == BoundaryRule::round_corners) rule = mesh.boundary_rule;
    may_be_subdivided = may_be_subdivided && mesh.may_be_subdivided;
  }
  for (Mesh& mesh : scene.meshes) {
    if (mesh.boundary_rule != rule) tag_lone_corners(mesh);
  }
  Mesh whole = assemble(scene, file.name());
  whole.boundary_rule = rule;
  whole.may_be_subdivided = may_be_subdivided;
  return whole;
}

double metres_per_unit(const UsdPrim& layer, const TextFile& file) {
  const auto field = layer.metadata.find("metersPerUnit");
  if (field == layer.metadata.end()) return default_metres_per_unit;
  const double metres = parse_number(field->second.text).value_or(0);
  if (metres <= 0) file.fail_at(field->second.line, "metersPerUnit must be a positive number");
  return metres;
}

}  // namespace

Mesh parse_usda(const TextFile& file) {
  const UsdPrim layer = parse_usd_layer(file);
  UsdCollector collector(file, blender_version(layer_text(layer, "doc", file)));
  InstancedMeshes scene = collector.collect(UsdStage(layer, file).root());
  const bool has_corners = std::any_of(scene.meshes.begin(), scene.meshes.end(),
                                       [](const Mesh& mesh) { return !mesh.corners.empty(); });

  Mesh whole = assemble_usd(std::move(scene), file);
  apply_unit(metres_per_unit(layer, file), whole);
  if (layer.metadata.count("metersPerUnit") == 0) {
    whole.warnings.push_back(
        {Severity::note, "the file states no unit, which in USD means centimetres"});
  }
  const std::string up = layer_text(layer, "upAxis", file);
  whole.up_axis = up == "Z" ? UpAxis::z : up == "X" ? UpAxis::x : UpAxis::y;
  if (has_corners && collector.sharpness() == UsdSharpness::old_blender) {
    whole.warnings.push_back(
        {Severity::input,
         "Blender before 4.4 does not write how sharp its vertex creases are, so they were made "
         "fully sharp; export from a later version, or set them with --constraints"});
  }
  return whole;
}

}  // namespace fairshell
