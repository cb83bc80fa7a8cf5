// What a surface must do besides passing through the vertices. Ids are those of the input mesh.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "fairshell/mesh.hpp"

namespace fairshell {

/// A place on the surface. Over a quad, (0, 0) is its first vertex, (1, 0) its second and (0, 1)
/// its last. Any other polygon has a unit square for each `corner`, counted from 0, with (0, 0) at
/// that vertex, (1, 0) halfway to the next one and (1, 1) at the centre.
struct FacePoint {
  FaceId face;
  int corner = 0;
  double u = 0;
  double v = 0;
};

enum class Parameter { u, v };

struct VertexNormal {
  VertexId vertex;
  Vector normal;
};

struct PointPosition {
  FacePoint at;
  Point position;
};

struct PointNormal {
  FacePoint at;
  Vector normal;
};

/// The derivative with respect to `along` is parallel to `direction`.
struct PointDirection {
  FacePoint at;
  Parameter along = Parameter::u;
  Vector direction;
};

/// An edge along which the surface is slit open.
struct Cut {
  VertexId from;
  VertexId to;
};

/// A constraint that the chosen method cannot honour is an ErrorCode::invalid_constraint.
struct Constraints {
  std::vector<VertexNormal> vertex_normals;
  std::vector<PointPosition> positions;
  std::vector<PointNormal> normals;
  std::vector<PointDirection> directions;

  /// If set, the surface passes through these vertices only.
  std::optional<std::vector<VertexId>> interpolated;
  /// If set, only the surface over these faces is faired. The rest is that of Method::direct.
  std::optional<std::vector<FaceId>> faired_region;

  /// These replace the mesh's own sharpness of the same edge or vertex.
  std::vector<Crease> creases;
  std::vector<Corner> corners;
  std::vector<Cut> cuts;
};

/// Reads the JSON file of docs/reference/constraints.md, which numbers vertices and faces as the
/// mesh's own file does. Every failure is an Error that names the file and the place in it.
Constraints read_constraints(const std::filesystem::path& file, const Mesh& mesh);

}  // namespace fairshell
