#include "fairshell/repair/validate.hpp"

#include <algorithm>

#include "fairshell/support/limits.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

[[noreturn]] void refuse_mesh(const std::string& fault) {
  throw Error(ErrorCode::invalid_mesh, fault);
}

std::string numbered(const char* kind, long long index, const Mesh& mesh) {
  return kind + (" " + std::to_string(index + mesh.first_number));
}

void validate_face(const Mesh& mesh, FaceId f) {
  for (const VertexId v : mesh.faces[f]) {
    if (mesh.points.contains(v)) continue;
    refuse_mesh(numbered("face", f.index(), mesh) + " uses " + describe(mesh, v) +
                ", which is out of range: the mesh has " +
                counted(mesh.points.count(), "vertex", "vertices"));
  }
  const int sides = mesh.faces[f].size();
  if (sides < 3) refuse_mesh(numbered("face", f.index(), mesh) + " has fewer than three vertices");
  if (!limits::face_sides.allows(sides)) limits::face_sides.refuse(describe(mesh, f));
}

void validate_points(const Mesh& mesh) {
  for (const VertexId v : mesh.points.ids()) {
    if (!mesh.points[v].allFinite()) refuse_mesh(describe(mesh, v) + " is not a finite point");
    if (mesh.points[v].cwiseAbs().maxCoeff() <= limits::largest_coordinate) continue;
    throw Error(ErrorCode::limit_exceeded, describe(mesh, v) + " lies beyond the limit of " +
                                               to_text(limits::largest_coordinate) +
                                               "; move or scale the mesh");
  }
}

void validate_parts(const Mesh& mesh) {
  FaceId earliest(0);
  for (const Part& part : mesh.parts) {
    if (part.first_face < earliest || part.first_face.index() > mesh.faces.count()) {
      refuse_mesh("the part \"" + part.name + "\" starts at " +
                  numbered("face", part.first_face.index(), mesh) +
                  ", which is out of range or before the start of the previous part");
    }
    earliest = part.first_face;
  }
}

}  // namespace

void validate_mesh(const Mesh& mesh) {
  if (mesh.faces.count() == 0) refuse_mesh("the mesh has no faces");
  limits::vertices.check(mesh.points.count(), "the mesh");
  limits::faces.check(mesh.faces.count(), "the mesh");
  limits::face_corners.check(mesh.faces.corner_count(), "the mesh");
  validate_points(mesh);
  for (const FaceId f : mesh.faces.ids()) validate_face(mesh, f);
  validate_parts(mesh);

  const auto normals = static_cast<long long>(mesh.corner_normals.size());
  if (normals != 0 && normals != mesh.faces.corner_count()) {
    refuse_mesh("the mesh has " + counted(normals, "corner normal") + " for " +
                counted(mesh.faces.corner_count(), "face corner") + "; give one for each or none");
  }
}

void validate_repair_options(const Options& options) {
  const double tolerance = options.repair.weld_tolerance.value_or(0);
  if (!std::isfinite(tolerance) || tolerance < 0) {
    throw Error(ErrorCode::invalid_option,
                "the weld tolerance must be zero or a positive number, not " + to_text(tolerance));
  }
  const double angle = options.creases.angle.value_or(0);
  if (!std::isfinite(angle) || angle < 0 || angle > 180) {
    throw Error(ErrorCode::invalid_option,
                "the crease angle must lie between 0 and 180 degrees, not " + to_text(angle));
  }
}

std::string describe(const Mesh& mesh, VertexId v) {
  const std::string name = numbered("vertex", v.index(), mesh);
  return mesh.points.contains(v) ? name + " at " + to_text(mesh.points[v]) : name;
}

std::string describe(const Mesh& mesh, VertexId from, VertexId to) {
  return "the edge from " + describe(mesh, from) + " to " + describe(mesh, to);
}

std::string describe(const Mesh& mesh, FaceId f) {
  std::string name = numbered("face", f.index(), mesh);
  if (!f.valid() || f.index() >= mesh.faces.count()) return name;
  Point sum = Point::Zero();
  for (const VertexId v : mesh.faces[f]) sum += mesh.points[v];
  return name + " near " + to_text(Point(sum / mesh.faces[f].size()));
}

const Part* part_of(const Mesh& mesh, FaceId f) {
  const auto after =
      std::upper_bound(mesh.parts.begin(), mesh.parts.end(), f,
                       [](FaceId face, const Part& part) { return face < part.first_face; });
  return after == mesh.parts.begin() ? nullptr : &*(after - 1);
}

}  // namespace fairshell
