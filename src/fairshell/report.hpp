// What was made and measured. Ids are those of the input mesh.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "fairshell/types.hpp"

namespace fairshell {

/// How many of each repair the mesh needed.
struct Repairs {
  int unused_vertices = 0;
  int repeated_faces = 0;
  int repeated_corners = 0;
  int zero_length_edges = 0;
  int zero_area_faces = 0;
  int welded_vertices = 0;
  int flipped_faces = 0;
  int split_vertices = 0;
  int split_edges = 0;
  int joined_triangle_pairs = 0;
  int merged_points = 0;
};

enum class Severity {
  note,     ///< A choice made for the user.
  input,    ///< A fault of the input that was worked round.
  surface,  ///< A fault that the surface still has.
};

struct Warning {
  Severity severity = Severity::note;
  std::string message;
};

/// A place where the surface turns over or pinches to a point.
struct Fold {
  FaceId face;
  Point position;
};

/// A place where the surface over one face passes through that over another.
struct Intersection {
  FaceId face;
  FaceId other_face;
  Point position;
};

/// A vertex at which the surface is less smooth than elsewhere, such as the tip of a cone.
struct SingularPoint {
  /// Invalid for a vertex that the method made.
  VertexId vertex;
  Point position;
};

struct StageTime {
  std::string stage;
  double seconds = 0;
};

struct Report {
  int patches = 0;
  /// B-rep faces, solids and open shells. Zero until a shape is built.
  int faces = 0;
  int solids = 0;
  int open_shells = 0;

  /// The largest distance from the surface to a vertex that it should pass through.
  std::optional<double> max_vertex_distance;
  /// The largest angle between the normals on the two sides of a smooth edge, in radians.
  double max_normal_jump = 0;
  /// The largest distance from the exact limit, for the methods that have one. For Method::fit, the
  /// largest between the surface and the mesh.
  std::optional<double> max_deviation;
  /// The energy that the method minimised, for the methods that have one.
  std::optional<double> energy;

  /// The folds that the surface has, and the number of faces from which folds were removed.
  std::vector<Fold> folds;
  int untangled_faces = 0;
  std::vector<Intersection> intersections;
  /// Where the mesh itself passes through itself, among the faces round those folds.
  std::vector<Intersection> mesh_intersections;
  /// Where the surface has no tangent plane.
  std::vector<SingularPoint> singular_points;
  /// Edges of finite sharpness that were made sharp.
  int sharpened_edges = 0;

  Repairs repairs;
  std::vector<Warning> warnings;
  std::vector<StageTime> seconds;

  /// For Method::fit: the root mean square distance from the mesh, and where it is largest.
  std::optional<double> rms_deviation = {};
  std::optional<Point> max_deviation_at = {};

  /// The largest difference between the normal curvatures on the two sides of a smooth seam, as a
  /// share of the larger curvature there plus one over the mesh's diagonal.
  double max_curvature_jump = 0;
  /// For Continuity::g2: the vertices round which the surface is only G1.
  std::vector<SingularPoint> g1_points = {};

  void warn(Severity severity, std::string message) {
    warnings.push_back({severity, std::move(message)});
  }
};

}  // namespace fairshell
