// assimp reads the geometry, from a copy of the document that holds nothing else: no image, and no
// address of any file. Before that, the buffers are fetched here, and what assimp would misread in
// silence is refused by name.
#include <set>

#include <nlohmann/json.hpp>

#include "fairshell/io/binary.hpp"
#include "fairshell/io/encoding.hpp"
#include "fairshell/io/meshes/formats.hpp"
#include "fairshell/io/meshes/scene.hpp"
#include "fairshell/io/scenes/assimp_import.hpp"
#include "fairshell/io/words.hpp"

namespace fairshell {
namespace {

using Json = nlohmann::json;

/// Copying and writing JSON recurse, and no glTF comes near this.
constexpr int deepest_json = 64;
constexpr int gltf_float = 5126;
constexpr const char* draco = "KHR_draco_mesh_compression";

std::string percent_decoded(std::string_view uri) {
  constexpr std::string_view digits = "0123456789abcdef";
  std::string text;
  for (std::size_t i = 0; i < uri.size(); ++i) {
    const std::string code = uri[i] == '%' ? lower_case(uri.substr(i + 1, 2)) : "";
    if (code.size() == 2 && code.find_first_not_of(digits) == std::string::npos) {
      text += static_cast<char>(16 * digits.find(code[0]) + digits.find(code[1]));
      i += 2;
    } else {
      text += uri[i];
    }
  }
  return text;
}

void keep_only(Json& object, std::initializer_list<std::string_view> keys) {
  auto& members = object.get_ref<Json::object_t&>();
  for (auto member = members.begin(); member != members.end();) {
    member = is_any_of(member->first, keys) ? std::next(member) : members.erase(member);
  }
}

/// An absent list becomes an empty one.
Json::array_t& list_in(Json& object, const char* key) {
  Json& list = object[key];
  if (list.is_null()) list = Json::array();
  return list.get_ref<Json::array_t&>();
}

class GltfReader {
 public:
  explicit GltfReader(const std::filesystem::path& file) : file_(file), name_(path_text(file)) {}

  Mesh read(const std::string& bytes) {
    try {
      parse_document(starts_with(bytes, "glTF") ? split_glb(bytes) : bytes);
      check_features();
      keep_only(document_, {"asset", "scene", "scenes", "nodes", "meshes", "accessors",
                            "bufferViews", "buffers", "extensionsUsed"});
      strip_meshes();
      strip_nodes();
      choose_scene();
      load_buffers();
      files_[model_key(AssimpFormat::gltf)] = document_.dump();
    } catch (const Json::exception& error) {
      std::string_view reason = error.what();
      take_until(reason, ' ');
      fail("the file is damaged or cut short: " + std::string(take_until(reason, ';')));
    }
    return import_with_assimp(AssimpFormat::gltf, files_, name_);
  }

 private:
  [[noreturn]] void fail(const std::string& fault,
                         ErrorCode code = ErrorCode::malformed_file) const {
    throw Error(code, name_ + ": " + fault);
  }

  /// After a header of 12 bytes come the JSON and the binary chunk, each after its length and type.
  std::string split_glb(std::string_view bytes) {
    const auto take = [&](std::size_t size) {
      if (size > bytes.size()) fail("the file is shorter than its header says; it was cut short");
      const std::string_view taken = bytes.substr(0, size);
      bytes.remove_prefix(size);
      return taken;
    };
    const auto take_chunk = [&] {
      return take(unsigned_from(take(8).substr(0, 4), ByteOrder::little_endian));
    };
    if (take(12)[4] != 2) refuse_version();
    std::string json(take_chunk());
    if (!bytes.empty()) binary_chunk_ = take_chunk();
    return json;
  }

  [[noreturn]] void refuse_version() const {
    fail("only version 2 of glTF is supported", ErrorCode::unsupported_feature);
  }

  void parse_document(std::string text) {
    text = decode_text(std::move(text));
    // The parser itself does not recurse, so the depth can be measured afterwards.
    document_ = Json::parse(text);
    std::vector<std::pair<const Json*, int>> open{{&document_, 0}};
    while (!open.empty()) {
      const auto [value, depth] = open.back();
      open.pop_back();
      if (depth > deepest_json) fail("the file is damaged: its JSON is nested too deeply");
      if (!value->is_structured()) continue;
      for (const Json& member : *value) open.emplace_back(&member, depth + 1);
    }
  }

  void check_features() {
    if (!starts_with(document_.at("asset").at("version").get<std::string>(), "2")) refuse_version();
    for (const Json& entry : list_in(document_, "extensionsRequired")) {
      const std::string extension = entry.get<std::string>();
      const auto is_about = [&](const char* word) {
        return extension.find(word) != std::string::npos;
      };
      if (extension != draco && !is_about("_material") && !is_about("_texture") &&
          !is_about("_lights")) {
        refuse_extension(extension);
      }
    }
  }

  [[noreturn]] void refuse_extension(const std::string& extension) const {
    fail("the file needs the extension " + excerpt(extension) +
             ", which is not supported; export without it",
         ErrorCode::unsupported_feature);
  }

  void strip_meshes() {
    const auto holds_floats = [&](const Json& index) {
      const Json& accessor = document_.at("accessors").at(index.get<std::size_t>());
      return accessor.at("componentType") == gltf_float && accessor.at("type") == "VEC3";
    };
    for (Json& mesh : list_in(document_, "meshes")) {
      keep_only(mesh, {"name", "primitives"});
      for (Json& primitive : list_in(mesh, "primitives")) {
        keep_only(primitive, {"attributes", "indices", "mode", "extensions"});
        if (primitive.contains("extensions")) keep_only(primitive["extensions"], {draco});
        Json& attributes = primitive.at("attributes");
        if (!holds_floats(attributes.at("POSITION")))
          fail("the file is damaged: a mesh's positions are not three floats");
        if (attributes.contains("NORMAL") && !holds_floats(attributes["NORMAL"]))
          attributes.erase("NORMAL");
        // Draco's stream names the attributes that it holds, and assimp expects to find them all.
        if (primitive.value("extensions", Json::object()).empty())
          keep_only(attributes, {"POSITION", "NORMAL"});
      }
    }
  }

  /// Nodes form trees. assimp would copy one that has two parents, and so on down.
  void strip_nodes() {
    Json::array_t& nodes = list_in(document_, "nodes");
    scene_objects.check(static_cast<long long>(nodes.size()), name_);
    for (Json& node : nodes) {
      constexpr const char* instancing = "EXT_mesh_gpu_instancing";
      if (node.contains("extensions") && node["extensions"].contains(instancing))
        refuse_extension(instancing);
      keep_only(node, {"name", "mesh", "children", "matrix", "translation", "rotation", "scale"});
      if (node.contains("mesh") && node.value("name", "").empty()) {
        node["name"] =
            document_.at("meshes").at(node["mesh"].get<std::size_t>()).value("name", "part");
      }
      for (const Json& child : list_in(node, "children")) {
        if (!children_.insert(child.get<std::size_t>()).second) refuse_second_parent(child);
      }
    }
  }

  [[noreturn]] void refuse_second_parent(const Json& node) const {
    fail("node " + node.dump() + " contains itself or has two parents, which glTF forbids");
  }

  void choose_scene() {
    Json roots = Json::array();
    if (list_in(document_, "scenes").empty()) {
      for (std::size_t i = 0; i < document_["nodes"].size(); ++i) {
        if (children_.count(i) == 0) roots.push_back(i);
      }
    } else {
      roots = list_in(document_["scenes"].at(document_.value("scene", std::size_t{0})), "nodes");
    }
    for (const Json& root : roots) {
      if (!children_.insert(root.get<std::size_t>()).second) refuse_second_parent(root);
    }
    if (roots.empty()) fail("the file has no mesh");
    document_["scenes"] = Json::array();
    document_["scenes"][0]["nodes"] = std::move(roots);
    document_["scene"] = 0;
  }

  void load_buffers() {
    long long total = 0;
    std::map<std::string, std::string> keys;
    for (Json& buffer : list_in(document_, "buffers")) {
      keep_only(buffer, {"uri", "byteLength"});
      const std::string uri = buffer.value("uri", "");
      if (starts_with(uri, "data:")) continue;
      const auto [entry, is_new] =
          keys.try_emplace(uri, "buffer" + std::to_string(keys.size()) + ".bin");
      std::string& bytes = files_[entry->second];
      if (is_new) {
        bytes = uri.empty() ? std::string(binary_chunk_) : read_buffer_file(uri);
        limits::file_bytes.check(total += static_cast<long long>(bytes.size()), name_);
      }
      if (bytes.size() < buffer.at("byteLength").get<std::size_t>()) {
        fail("the buffer " + (uri.empty() ? "within the file" : excerpt(uri)) +
             " is shorter than stated; it was cut short");
      }
      buffer["uri"] = entry->second;
    }
  }

  /// A model from a stranger must not turn other files into geometry, not even through a link.
  std::string read_buffer_file(const std::string& uri) const {
    namespace fs = std::filesystem;
    const auto leaves_folder = [](const fs::path& path) {
      return path.empty() || path.is_absolute() || *path.begin() == "..";
    };
    const auto refuse = [&] {
      fail("the buffer " + excerpt(uri) +
               " is no file within the model's folder, and is not opened; export GLB, which holds "
               "its buffers",
           ErrorCode::unsupported_feature);
    };
    const fs::path relative = fs::path(percent_decoded(uri)).lexically_normal();
    if (uri.find(':') != std::string::npos || leaves_folder(relative)) refuse();
    std::error_code error;
    const fs::path folder =
        fs::canonical(file_.has_parent_path() ? file_.parent_path() : ".", error);
    const fs::path target = fs::canonical(folder / relative, error);
    if (error) {
      fail("cannot read the buffer " + excerpt(uri) +
               ", which belongs beside it: " + error.message(),
           ErrorCode::unreadable_file);
    }
    if (leaves_folder(target.lexically_relative(folder)) || !fs::is_regular_file(target, error))
      refuse();
    return read_bytes(target);
  }

  const std::filesystem::path& file_;
  std::string name_;
  Json document_;
  std::string_view binary_chunk_;
  std::set<std::size_t> children_;
  MemoryFiles files_;
};

}  // namespace

Mesh parse_gltf(const std::filesystem::path& file, const std::string& bytes) {
  return GltfReader(file).read(bytes);
}

}  // namespace fairshell
