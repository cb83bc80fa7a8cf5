#include "support/mesh_files.hpp"

#include "fairshell/support/text.hpp"

namespace fairshell::test {
namespace {

std::string listed(const Point& point, const std::string& separator = " ") {
  return to_exact_text(point.x()) + separator + to_exact_text(point.y()) + separator +
         to_exact_text(point.z());
}

std::string listed(FaceList::Loop loop, int first_number, const std::string& separator = " ") {
  std::string text;
  for (const VertexId v : loop) text += separator + std::to_string(v.index() + first_number);
  return text;
}

std::string counted_lines(const Mesh& mesh) {
  std::string text;
  for (const Point& point : mesh.points) text += listed(point) + "\n";
  for (const FaceId f : mesh.faces.ids()) {
    text += std::to_string(mesh.faces[f].size()) + listed(mesh.faces[f], 0) + "\n";
  }
  return text;
}

template <class Bits, class Number>
std::string bytes_of(Number number, ByteOrder order = ByteOrder::little_endian) {
  static_assert(sizeof(Bits) == sizeof(Number));
  Bits bits = 0;
  std::memcpy(&bits, &number, sizeof bits);
  std::string bytes;
  for (std::size_t i = 0; i < sizeof bits; ++i) bytes += static_cast<char>(bits >> 8 * i);
  return order == ByteOrder::little_endian ? bytes : std::string(bytes.rbegin(), bytes.rend());
}

std::string ply_vertex_header(const Mesh& mesh, const std::string& format) {
  return "ply\nformat " + format + " 1.0\ncomment no end_header yet\nelement vertex " +
         std::to_string(mesh.points.count()) +
         "\nproperty double x\nproperty double y\nproperty float64 z\n";
}

std::string ply_face_header(const Mesh& mesh) {
  return "element face " + std::to_string(mesh.faces.count()) +
         "\nproperty list uchar int vertex_indices\n";
}

}  // namespace

std::string as_obj(const Mesh& mesh) {
  std::string text;
  for (const Point& point : mesh.points) text += "v " + listed(point) + "\n";
  for (const FaceId f : mesh.faces.ids()) text += "f" + listed(mesh.faces[f], 1) + "\n";
  return text;
}

std::string as_off(const Mesh& mesh) {
  return "OFF\n" + std::to_string(mesh.points.count()) + " " + std::to_string(mesh.faces.count()) +
         " 0\n" + counted_lines(mesh);
}

std::string as_ascii_ply(const Mesh& mesh) {
  return ply_vertex_header(mesh, "ascii") + ply_face_header(mesh) + "end_header\n" +
         counted_lines(mesh);
}

std::string as_binary_ply(const Mesh& mesh, ByteOrder order) {
  const bool big = order == ByteOrder::big_endian;
  std::string bytes = ply_vertex_header(mesh, big ? "binary_big_endian" : "binary_little_endian") +
                      "property uchar red\nelement edge 1\nproperty list uchar short ends\n" +
                      ply_face_header(mesh) + "property char flag\nend_header\n";
  for (const Point& point : mesh.points) {
    for (const double coordinate : point) bytes += bytes_of<std::uint64_t>(coordinate, order);
    bytes += '\xFF';
  }
  bytes += "\2abcd";
  for (const FaceId f : mesh.faces.ids()) {
    bytes += static_cast<char>(mesh.faces[f].size());
    for (const VertexId v : mesh.faces[f]) bytes += bytes_of<std::uint32_t>(v.index(), order);
    bytes += '\x80';
  }
  return bytes;
}

Mesh triangulated(const Mesh& mesh) {
  Mesh triangles;
  triangles.points = mesh.points;
  for (const FaceId f : mesh.faces.ids()) {
    const FaceList::Loop loop = mesh.faces[f];
    for (int i = 2; i < loop.size(); ++i) triangles.faces.add({loop[0], loop[i - 1], loop[i]});
  }
  return triangles;
}

std::string as_ascii_stl(const Mesh& mesh) {
  const FaceList faces = triangulated(mesh).faces;
  std::string text = "solid exported\n";
  for (const FaceId f : faces.ids()) {
    text += " facet normal 0 0 0\n  outer loop\n";
    for (const VertexId v : faces[f]) text += "   vertex " + listed(mesh.points[v]) + "\n";
    text += "  endloop\n endfacet\n";
  }
  return text + "endsolid exported\n";
}

std::string as_binary_stl(const Mesh& mesh) {
  const FaceList faces = triangulated(mesh).faces;
  std::string bytes = "solid " + std::string(74, ' ') + bytes_of<std::uint32_t>(faces.count());
  for (const FaceId f : faces.ids()) {
    bytes += std::string(12, '\0');
    for (const VertexId v : faces[f]) {
      for (const double x : mesh.points[v]) bytes += bytes_of<std::uint32_t>(static_cast<float>(x));
    }
    bytes += std::string(2, '\0');
  }
  return bytes;
}

std::string as_usd_prim(const Mesh& mesh, const std::string& name, const std::string& extra) {
  std::string counts;
  std::string indices;
  std::string points;
  for (const FaceId f : mesh.faces.ids()) {
    counts += ", " + std::to_string(mesh.faces[f].size());
    indices += listed(mesh.faces[f], 0, ", ");
  }
  for (const Point& point : mesh.points) points += ", (" + listed(point, ", ") + ")";
  return "def Mesh \"" + name + "\"\n{\n  int[] faceVertexCounts = [" + counts.substr(2) +
         "]\n  int[] faceVertexIndices = [" + indices.substr(2) + "]\n  point3f[] points = [" +
         points.substr(2) + "]\n" + extra + "\n}\n";
}

}  // namespace fairshell::test
