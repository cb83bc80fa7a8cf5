// 3MF is a zip archive of XML models. Their objects are meshes or lists of other objects, and the
// root model's build lists those that are shown. It is read here and not by assimp, which drops its
// unit and its names, and loses the objects that slicers keep in further models.
#include <map>
#include <set>

#include "fairshell/io/meshes/formats.hpp"
#include "fairshell/io/meshes/mesh_builder.hpp"
#include "fairshell/io/meshes/scene.hpp"
#include "fairshell/io/scenes/xml_archive.hpp"
#include "fairshell/io/words.hpp"

namespace fairshell {
namespace {

/// A model's path in the archive, in lower case, and an id within it.
using ObjectKey = std::pair<std::string, long long>;

struct ObjectUse {
  ObjectKey key;
  Eigen::Affine3d placement;
};

struct PrintObject {
  std::string name;
  bool is_support = false;
  std::optional<int> mesh;
  std::vector<ObjectUse> components;
  /// Of its whole tree: zero until it is counted, and negative meanwhile.
  long long size = 0;
};

std::string model_path(std::string_view path) {
  return lower_case(path.substr(starts_with(path, "/") ? 1 : 0));
}

class ThreeMfReader {
 public:
  ThreeMfReader(const std::string& name, const std::string& bytes)
      : name_(name), archive_(name, bytes) {}

  Mesh read() {
    archive_.read("_rels/.rels", [&](const XmlElement& element) {
      if (!ends_with(element.attribute("Type").value_or(""), "/3dmodel")) return;
      root_ = model_path(element.attribute("Target").value_or(""));
    });
    if (root_.empty()) fail("the archive names no 3D model; it is no 3MF");
    read_model(root_);
    count(build_, 0);
    place(build_, "", Eigen::Affine3d::Identity(), 0);
    Mesh mesh = assemble(scene_, name_);
    apply_unit(metres_, mesh);
    mesh.up_axis = UpAxis::z;
    if (has_lattice_)
      mesh.warnings.push_back(
          {Severity::input, "left out the file's beam lattice, which is no mesh"});
    return mesh;
  }

 private:
  [[noreturn]] void fail(const std::string& fault) const {
    throw Error(ErrorCode::malformed_file, name_ + ": " + fault);
  }
  [[noreturn]] void fail(const XmlElement& element, const std::string& fault) const {
    fail(excerpt(model_) + ":" + std::to_string(element.line) + ": " + fault);
  }

  void read_model(const std::string& path) {
    if (!models_.insert(path).second) return;
    model_ = path;
    object_ = nullptr;
    archive_.read(path, [&](const XmlElement& element) { read_element(element); });
  }

  void read_element(const XmlElement& element) {
    if (element.name == "vertex") {
      limits::vertices.check(++vertices_, name_);
      const auto along = [&](const char* axis) {
        return number(element, element.attribute(axis).value_or(""));
      };
      current_mesh(element).points.add({along("x"), along("y"), along("z")});
    } else if (element.name == "triangle") {
      read_triangle(element);
    } else if (element.name == "object") {
      const auto [entry, is_new] = objects_.try_emplace({model_, integer(element, "id")});
      if (!is_new) fail(element, "two objects have the same id");
      scene_objects.check(++listed_, name_);
      object_ = &entry->second;
      object_->name = element.attribute("name").value_or("");
      object_->is_support = ends_with(element.attribute("type").value_or(""), "support");
    } else if (element.name == "component") {
      current_object(element).components.push_back(read_use(element));
    } else if (element.name == "item" && model_ == root_) {
      build_.components.push_back(read_use(element));
    } else if (element.name == "model" && model_ == root_) {
      read_unit(element);
    } else if (element.name == "beam") {
      has_lattice_ = true;
    } else if (element.name == "booleanshape" || element.name == "displacementmesh") {
      throw Error(ErrorCode::unsupported_feature,
                  name_ + ": the file has a " + std::string(element.name) +
                      ", which is not supported; export plain meshes");
    }
  }

  PrintObject& current_object(const XmlElement& element) const {
    if (object_ == nullptr)
      fail(element, "a " + std::string(element.name) + " lies outside any object");
    return *object_;
  }

  Mesh& current_mesh(const XmlElement& element) {
    std::optional<int>& index = current_object(element).mesh;
    if (!index) {
      index = static_cast<int>(scene_.meshes.size());
      scene_.meshes.emplace_back();
    }
    return scene_.meshes[*index];
  }

  void read_triangle(const XmlElement& element) {
    limits::faces.check(++triangles_, name_);
    Mesh& mesh = current_mesh(element);
    const auto vertex = [&](const char* corner) {
      const long long index = integer(element, corner);
      if (index < 0 || index >= mesh.points.count())
        fail(element, index_fault(index, mesh.points.count(), 0));
      return static_cast<int>(index);
    };
    mesh.faces.add({vertex("v1"), vertex("v2"), vertex("v3")});
  }

  void read_unit(const XmlElement& element) {
    const std::string_view unit = element.attribute("unit").value_or("millimeter");
    for (const auto& [word, metres] : {std::pair("micron", 1e-6),
                                       {"millimeter", 1e-3},
                                       {"centimeter", 1e-2},
                                       {"inch", 0.0254},
                                       {"foot", 0.3048},
                                       {"meter", 1.0}}) {
      if (unit != word) continue;
      metres_ = metres;
      return;
    }
    fail(element, excerpt(unit) + " is none of 3MF's units");
  }

  ObjectUse read_use(const XmlElement& element) {
    scene_objects.check(++listed_, name_);
    ObjectUse use{
        {model_path(element.attribute("path").value_or(model_)), integer(element, "objectid")},
        Eigen::Affine3d::Identity()};
    std::string_view numbers = trimmed(element.attribute("transform").value_or(""));
    if (numbers.empty()) return use;
    // The images of the three axes, and then of the origin.
    for (int k = 0; k < 12; ++k) use.placement(k % 3, k / 3) = number(element, take_word(numbers));
    if (!numbers.empty()) fail(element, "a transform has more than 12 numbers");
    return use;
  }

  double number(const XmlElement& element, std::string_view word) const {
    const std::optional<double> value = parse_number(trimmed(word));
    if (!value) fail(element, number_fault(word));
    return *value;
  }

  long long integer(const XmlElement& element, const char* attribute) const {
    const std::optional<long long> value =
        parse_integer(trimmed(element.attribute(attribute).value_or("")));
    if (!value) fail(element, std::string(attribute) + " is missing, or is not a whole number");
    return *value;
  }

  /// Also reads the further models that the object needs.
  long long count(PrintObject& object, int depth) {
    if (object.size > 0) return object.size;
    scene_depth.check(depth, name_);
    object.size = -1;
    long long size = 1;
    for (const ObjectUse& use : object.components) {
      read_model(use.key.first);
      const auto found = objects_.find(use.key);
      const auto subject = [&] {
        return "object " + std::to_string(use.key.second) + " of " + excerpt(use.key.first);
      };
      if (found == objects_.end()) fail(subject() + " is used but does not exist");
      if (found->second.size < 0) fail(subject() + " contains itself");
      scene_objects.check(size += count(found->second, depth + 1), name_);
    }
    return object.size = size;
  }

  /// An object without a name takes that of the one which it lies in.
  void place(const PrintObject& object, const std::string& outer_name,
             const Eigen::Affine3d& placement, int depth) {
    scene_depth.check(depth, name_);
    if (object.is_support) return;
    const std::string& name = object.name.empty() ? outer_name : object.name;
    if (object.mesh) scene_.instances.push_back({*object.mesh, name, placement});
    for (const ObjectUse& use : object.components)
      place(objects_.at(use.key), name, placement * use.placement, depth + 1);
  }

  const std::string& name_;
  XmlArchive archive_;
  std::string root_;
  std::set<std::string> models_;
  std::map<ObjectKey, PrintObject> objects_;
  PrintObject build_;
  InstancedMeshes scene_;
  double metres_ = 1e-3;
  bool has_lattice_ = false;

  /// Those being read.
  std::string model_;
  PrintObject* object_ = nullptr;
  long long vertices_ = 0;
  long long triangles_ = 0;
  long long listed_ = 0;
};

}  // namespace

Mesh parse_3mf(const std::string& name, const std::string& bytes) {
  return ThreeMfReader(name, bytes).read();
}

}  // namespace fairshell
