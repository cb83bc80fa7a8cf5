#include <algorithm>

#include "fairshell/files.hpp"
#include "fairshell/io/meshes/obj.hpp"
#include "fairshell/io/output_file.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

void append_obj_vector(std::string_view keyword, const Vector& vector, std::string& text) {
  text += keyword;
  for (const double coordinate : vector) text += ' ' + to_exact_text(coordinate);
  text += '\n';
}

std::string on_one_line(std::string name) {
  std::replace_if(
      name.begin(), name.end(), [](unsigned char c) { return c < ' '; }, ' ');
  return name;
}

void append_obj_faces(const Mesh& mesh, std::string& text) {
  auto part = mesh.parts.begin();
  for (const FaceId f : mesh.faces.ids()) {
    for (; part != mesh.parts.end() && !(f < part->first_face); ++part) {
      text += "o " + on_one_line(part->name) + '\n';
    }
    text += 'f';
    int corner = mesh.faces.first_corner(f);
    for (const VertexId v : mesh.faces[f]) {
      text += ' ' + std::to_string(v.index() + 1);
      if (!mesh.corner_normals.empty()) text += "//" + std::to_string(++corner);
    }
    text += '\n';
  }
}

void append_obj_tags(const Mesh& mesh, std::string& text) {
  const auto id = [](auto element) { return ' ' + std::to_string(element.index()); };
  const auto sharpness = [](double value) {
    return ' ' + to_exact_text(std::min(value, infinitely_sharp)) + '\n';
  };
  // Always stated, because OpenSubdiv's own reader has the other default.
  text += "t interpolateboundary 1/0/0 ";
  text += mesh.boundary_rule == BoundaryRule::keep_corners ? "1\n" : "2\n";
  if (mesh.crease_rule == CreaseRule::chaikin) text += "t creasemethod 0/0/1 chaikin\n";
  for (const Crease& crease : mesh.creases) {
    text += "t crease 2/1/0" + id(crease.from) + id(crease.to) + sharpness(crease.sharpness);
  }
  for (const Corner& corner : mesh.corners) {
    text += "t corner 1/1/0" + id(corner.vertex) + sharpness(corner.sharpness);
  }
  for (const FaceId hole : mesh.holes) text += "t hole 1/0/0" + id(hole) + '\n';
}

}  // namespace

std::string obj_text(const Mesh& mesh) {
  std::string text;
  for (const Point& point : mesh.points) append_obj_vector("v", point, text);
  for (const Vector& normal : mesh.corner_normals) append_obj_vector("vn", normal, text);
  append_obj_faces(mesh, text);
  append_obj_tags(mesh, text);
  return text;
}

void write_obj(const Mesh& mesh, const std::filesystem::path& file) {
  write_file(file, obj_text(mesh));
}

}  // namespace fairshell
