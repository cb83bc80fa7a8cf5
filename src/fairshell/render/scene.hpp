// What a picture shows. Triangles only decide which point of which sheet each ray meets: its normal
// and curvature are asked of the surface itself.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "fairshell/mesh/cage.hpp"
#include "fairshell/patches/curvature.hpp"
#include "fairshell/report.hpp"

namespace fairshell {

/// A point of one of the parametric surfaces of a scene.
struct SheetPoint {
  int sheet = -1;
  double u = 0;
  double v = 0;
};

/// The mean curvature is positive where the surface is convex.
struct Curvatures {
  double mean = 0;
  double gaussian = 0;
};

inline Curvatures curvatures_of(const Jet& jet) {
  const CurvatureTensor tensor(jet);
  return {tensor.mean(), tensor.gaussian()};
}

enum class Finish : std::uint8_t {
  glazed,
  matt,  ///< In a second colour: a cage's faces, or those that a plane has cut.
};

enum class Mark : std::uint8_t { face_edge, cage_edge, cage_vertex, fault };

struct Scene {
  struct Vertex {
    Point position;
    Eigen::Vector2f parameters;
  };
  /// Counter-clockwise from outside.
  struct Triangle {
    std::array<int, 3> vertices;
    int sheet;
  };
  /// A line or a dot. It is seen, fainter, through a surface up to `show_through` in front of it.
  struct Stroke {
    Point from;
    Point to;
    Mark mark;
    double show_through = 0;
  };

  std::vector<Vertex> vertices;
  std::vector<Triangle> triangles;
  /// One for each sheet.
  std::vector<Finish> finishes;
  /// The outward unit normal, and the curvatures. Several threads call them at once.
  std::function<Vector(const SheetPoint&)> normal;
  std::function<Curvatures(const SheetPoint&)> curvatures;
  /// For Style::distance: how far a point lies outside a mesh, or inside if negative.
  std::function<double(const SheetPoint&)> distance;

  /// Later ones are drawn over earlier ones.
  std::vector<Stroke> strokes;
};

/// The cage alone, with flat faces, edges and vertices.
Scene cage_scene(const Cage& cage);

/// Draws the cage's edges and vertices, also where they lie a little under the surface.
void add_cage(Scene& scene, const Cage& cage);

/// Rings the report's folds and intersections, hidden or not.
void add_faults(Scene& scene, const Report& report);

}  // namespace fairshell
