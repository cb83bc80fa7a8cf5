#include "fairshell/io/meshes/scene.hpp"

#include <unordered_map>

#include "fairshell/io/words.hpp"

namespace fairshell {
namespace {

/// Exporters often write the unit's length from a number in single precision.
constexpr double unit_rounding = 1e-6;

void check_assembled_size(const InstancedMeshes& scene, const std::string& file_name) {
  long long vertices = 0;
  long long faces = 0;
  long long corners = 0;
  for (const Instance& instance : scene.instances) {
    const Mesh& mesh = scene.meshes[instance.mesh];
    vertices += mesh.points.count() + mesh.corners.size();
    faces += mesh.faces.count() + mesh.holes.size();
    corners += std::max<std::size_t>(mesh.faces.corner_count(), mesh.creases.size());
  }
  limits::vertices.check(vertices, file_name);
  limits::faces.check(faces, file_name);
  limits::face_corners.check(corners, file_name);
}

/// Parts of one name would count as one object, whose inner shells are voids.
class PartNames {
 public:
  explicit PartNames(const std::vector<Instance>& instances) {
    for (const Instance& instance : instances) uses_[instance.name] = 0;
  }

  std::string distinct(const std::string& name) {
    if (++uses_[name] == 1 && !name.empty()) return name;
    while (true) {
      std::string numbered = (name.empty() ? "part" : name) + "_" + std::to_string(uses_[name]);
      if (uses_.try_emplace(numbered, 1).second) return numbered;
      ++uses_[name];
    }
  }

 private:
  std::unordered_map<std::string, int> uses_;
};

void append_faces(const Mesh& part, const Eigen::Matrix3d& map, int first_vertex, Mesh& whole) {
  const bool mirrored = map.determinant() < 0;
  // A flattening map has no inverse, and leaves no normals.
  const Eigen::Matrix3d inverse = map.inverse();
  const bool has_normals = !part.corner_normals.empty() && inverse.allFinite();
  if (has_normals) whole.corner_normals.resize(whole.faces.corner_count(), Vector::Zero());
  std::vector<int> loop;
  for (const FaceId f : part.faces.ids()) {
    loop.clear();
    const int sides = part.faces[f].size();
    for (int i = 0; i < sides; ++i) {
      const int corner = part.faces.first_corner(f) + (mirrored ? (sides - i) % sides : i);
      loop.push_back(first_vertex + part.faces.corner_vertex(corner).index());
      if (!has_normals) continue;
      whole.corner_normals.emplace_back(
          (inverse.transpose() * part.corner_normals[corner]).normalized());
    }
    whole.faces.add(loop);
  }
}

void append_tags(const Mesh& part, int first_vertex, int first_face, Mesh& whole) {
  const auto moved = [&](VertexId v) { return VertexId(first_vertex + v.index()); };
  for (const auto& [from, to, sharpness] : part.creases) {
    whole.creases.push_back({moved(from), moved(to), sharpness});
  }
  for (const auto& [v, sharpness] : part.corners) whole.corners.push_back({moved(v), sharpness});
  for (const FaceId f : part.holes) whole.holes.emplace_back(first_face + f.index());
}

}  // namespace

Mesh assemble(const InstancedMeshes& scene, const std::string& file_name) {
  check_assembled_size(scene, file_name);
  Mesh whole;
  PartNames names(scene.instances);
  for (const auto& [index, name, placement] : scene.instances) {
    const Mesh& part = scene.meshes[index];
    const int first_vertex = whole.points.count();
    const int first_face = whole.faces.count();
    for (const Point& point : part.points) {
      if (whole.points[whole.points.add(placement * point)].allFinite()) continue;
      throw Error(ErrorCode::malformed_file,
                  file_name + ": " + excerpt(name) + " has a coordinate that is not finite");
    }
    if (part.faces.count() == 0) continue;
    if (!name.empty() || scene.instances.size() > 1) {
      whole.parts.push_back({names.distinct(name), FaceId(first_face)});
    }
    append_faces(part, placement.linear(), first_vertex, whole);
    append_tags(part, first_vertex, first_face, whole);
  }
  if (!whole.corner_normals.empty()) {
    whole.corner_normals.resize(whole.faces.corner_count(), Vector::Zero());
  }
  return whole;
}

void apply_unit(double metres, Mesh& mesh) {
  for (const auto& [unit, size] : {std::pair(Unit::millimetre, 0.001),
                                   {Unit::centimetre, 0.01},
                                   {Unit::metre, 1.0},
                                   {Unit::inch, 0.0254}}) {
    if (std::abs(metres / size - 1) >= unit_rounding) continue;
    mesh.unit = unit;
    return;
  }
  // Kernels work to a fixed tolerance, below which microns in metres would come.
  const bool is_small = metres < 0.001;
  mesh.unit = is_small ? Unit::millimetre : Unit::metre;
  for (Point& point : mesh.points) point *= is_small ? 1000 * metres : metres;
}

}  // namespace fairshell
