// Measurements on Open CASCADE's own faces and edges, apart from the library's inspection.
#pragma once

#include <array>
#include <string>
#include <vector>

#include <TopoDS_Shape.hxx>

#include "fairshell/occt/detail/shell_builder.hpp"
#include "fairshell/pipeline/leeway.hpp"
#include "fairshell/pipeline/model.hpp"

namespace fairshell::test {

inline const char* layout_name(Layout layout) {
  return std::array{"bezier", "quad", "packed", "cad"}[static_cast<int>(layout)];
}

/// Each once.
std::vector<TopoDS_Shape> subshapes_of(const TopoDS_Shape& shape, TopAbs_ShapeEnum kind);
int count_of(const TopoDS_Shape& shape, TopAbs_ShapeEnum kind);

bool is_valid(const TopoDS_Shape& shape);
double max_tolerance(const TopoDS_Shape& shape);
/// Signed.
double volume_of(const TopoDS_Shape& shape);

/// The faces whose knots promise less than C1.
int count_creased_splines(const TopoDS_Shape& shape);

struct EdgeFacts {
  int free = 0;
  /// Inner edges by their flags: at least G1, or not.
  int smooth = 0;
  int sharp = 0;
  /// In radians, over the smooth edges, ends included.
  double normal_jump = 0;
  /// The largest distance from an edge's curve to a face or a vertex at the same parameter.
  double gap = 0;
};

/// Normals are not compared at the `singular` points.
EdgeFacts edge_facts(const TopoDS_Shape& shape, const std::vector<Point>& singular = {});

/// The points of every face at these fractions of each unit square of its parameters.
std::vector<Point> face_points(const TopoDS_Shape& shape, const std::vector<double>& fractions);

/// The largest distance from one of `points` to the nearest of `others`.
double farthest_from(const std::vector<Point>& points, std::vector<Point> others);

/// Empty if the shape is valid and closely sewn at a tolerance of 1e-7, its solids face outward,
/// and its smooth edges are G1 to 1e-8. Otherwise says what is wrong.
std::string shape_faults(const TopoDS_Shape& shape, const std::vector<Point>& singular = {});

/// A mesh taken all the way to a shape.
struct Converted {
  explicit Converted(const Mesh& mesh, Layout layout = Layout::bezier, const Options& options = {})
      : model(mesh, options), builder(model.surface(), layout, mesh.parts, {}, leeway_of(model)) {}

  const TopoDS_Shape& shape() const { return builder.shape(); }

  Model model;
  ShellBuilder builder;
};

}  // namespace fairshell::test
