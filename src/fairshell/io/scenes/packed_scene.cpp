#include "fairshell/io/scenes/packed_scene.hpp"

#include <cstring>

#include <assimp/scene.h>

#include "fairshell/io/encoding.hpp"
#include "fairshell/io/meshes/mesh_builder.hpp"
#include "fairshell/io/meshes/scene.hpp"

namespace fairshell {
namespace {

class Packer {
 public:
  template <class T>
  void put(T value) {
    bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
  }
  void put_vector(const aiVector3D& v) {
    for (const float coordinate : {v.x, v.y, v.z}) put(coordinate);
  }

  std::string bytes;
};

class Unpacker {
 public:
  Unpacker(std::string_view bytes, const std::string& name) : rest_(bytes), name_(name) {}

  std::string_view take_bytes(std::size_t size) {
    require(size <= rest_.size());
    const std::string_view bytes = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return bytes;
  }
  template <class T>
  T take() {
    T value;
    std::memcpy(&value, take_bytes(sizeof value).data(), sizeof value);
    return value;
  }
  Vector take_vector() {
    Vector vector;
    for (double& coordinate : vector) coordinate = take<float>();
    return vector;
  }
  bool at_end() const { return rest_.empty(); }
  void require(bool holds) const {
    if (!holds) throw Error(ErrorCode::malformed_file, name_ + ": the file is damaged");
  }

 private:
  std::string_view rest_;
  const std::string& name_;
};

/// Its type differs between the versions of assimp.
double metadata_number(const aiScene& scene, const char* key, double otherwise) {
  if (scene.mMetaData == nullptr) return otherwise;
  if (std::int32_t whole = 0; scene.mMetaData->Get(key, whole)) return whole;
  if (float single = 0; scene.mMetaData->Get(key, single)) return single;
  if (double real = 0; scene.mMetaData->Get(key, real)) return real;
  return otherwise;
}

/// Writes the nodes that have meshes, each followed by its faces unless an earlier one had the
/// same.
class NodeWriter {
 public:
  NodeWriter(const aiScene& scene, Packer& out) : scene_(scene), out_(out) {}

  void write(const aiNode& node, const Eigen::Affine3d& parent) {
    Eigen::Affine3d own = Eigen::Affine3d::Identity();
    for (int k = 0; k < 12; ++k) own(k / 4, k % 4) = node.mTransformation[k / 4][k % 4];
    const Eigen::Affine3d placement = parent * own;
    if (node.mNumMeshes > 0) write_instance(node, placement);
    write_children(node, placement);
  }

  void write_children(const aiNode& node, const Eigen::Affine3d& placement) {
    for (unsigned i = 0; i < node.mNumChildren; ++i) write(*node.mChildren[i], placement);
  }

 private:
  void write_instance(const aiNode& node, const Eigen::Affine3d& placement) {
    out_.put<std::uint32_t>(node.mName.length);
    out_.bytes.append(node.mName.C_Str(), node.mName.length);
    for (int k = 0; k < 12; ++k) out_.put(placement(k / 4, k % 4));
    // An object with several materials comes as several meshes.
    const auto [entry, is_new] = known_.try_emplace(
        std::vector<unsigned>(node.mMeshes, node.mMeshes + node.mNumMeshes), known_.size());
    out_.put<std::uint32_t>(entry->second);
    if (!is_new) return;
    for (const unsigned index : entry->first) write_faces(*scene_.mMeshes[index]);
    out_.put<std::uint32_t>(0);
  }

  void write_faces(const aiMesh& mesh) {
    for (unsigned f = 0; f < mesh.mNumFaces; ++f) {
      const aiFace& face = mesh.mFaces[f];
      if (face.mNumIndices < 3) continue;
      out_.put<std::uint32_t>(face.mNumIndices);
      for (unsigned k = 0; k < face.mNumIndices; ++k) {
        const unsigned v = face.mIndices[k];
        if (v >= mesh.mNumVertices)
          throw std::runtime_error("a face uses a vertex that is out of range");
        out_.put_vector(mesh.mVertices[v]);
        out_.put_vector(mesh.HasNormals() ? mesh.mNormals[v] : aiVector3D());
      }
    }
  }

  const aiScene& scene_;
  Packer& out_;
  std::map<std::vector<unsigned>, std::size_t> known_;
};

Mesh unpack_faces(Unpacker& in, const std::string& name) {
  Mesh mesh;
  VertexTable vertices;
  std::vector<VertexId> loop;
  bool has_normals = false;
  while (const auto sides = in.take<std::uint32_t>()) {
    limits::face_sides.check(sides, name + ": a face");
    loop.clear();
    while (loop.size() < sides) {
      const Point point = in.take_vector();
      in.require(point.allFinite());
      loop.push_back(vertices.vertex_at(point, name, mesh));
      const Vector normal = in.take_vector();
      mesh.corner_normals.push_back(normal.allFinite() ? normal : Vector::Zero());
      has_normals = has_normals || !mesh.corner_normals.back().isZero();
    }
    add_face(loop, name, mesh);
  }
  if (!has_normals) mesh.corner_normals = {};
  return mesh;
}

}  // namespace

std::string pack_scene(const aiScene& scene, AssimpFormat format) {
  Packer out;
  const bool is_fbx = format == AssimpFormat::fbx;
  out.put(is_fbx ? metadata_number(scene, "UnitScaleFactor", 1) / 100 : 1.0);
  out.put(metadata_number(scene, "UpAxis", 1));
  if (scene.mRootNode == nullptr) return std::move(out.bytes);
  NodeWriter nodes(scene, out);
  if (is_fbx) {
    // The root is none of the file's nodes. Later versions of assimp turn and scale the model by
    // it.
    nodes.write_children(*scene.mRootNode, Eigen::Affine3d::Identity());
  } else {
    nodes.write(*scene.mRootNode, Eigen::Affine3d::Identity());
  }
  return std::move(out.bytes);
}

Mesh unpack_scene(std::string_view bytes, const std::string& name) {
  Unpacker in(bytes, name);
  const auto metres = in.take<double>();
  const auto up = in.take<double>();
  in.require(metres > 0 && std::isfinite(metres));
  InstancedMeshes scene;
  while (!in.at_end()) {
    Instance& instance = scene.instances.emplace_back();
    scene_objects.check(static_cast<long long>(scene.instances.size()), name);
    instance.name = decode_text(std::string(in.take_bytes(in.take<std::uint32_t>())));
    for (int k = 0; k < 12; ++k) instance.placement(k / 4, k % 4) = in.take<double>();
    const auto index = in.take<std::uint32_t>();
    in.require(index <= scene.meshes.size());
    instance.mesh = static_cast<int>(index);
    if (index == scene.meshes.size()) scene.meshes.push_back(unpack_faces(in, name));
  }
  Mesh mesh = assemble(scene, name);
  apply_unit(metres, mesh);
  mesh.up_axis = up == 0 ? UpAxis::x : up == 2 ? UpAxis::z : UpAxis::y;
  return mesh;
}

}  // namespace fairshell
