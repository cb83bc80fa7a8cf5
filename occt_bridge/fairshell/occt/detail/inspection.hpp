// Reading and measuring shapes, whoever made them.
#pragma once

#include <filesystem>
#include <optional>

#include <TopoDS_Shape.hxx>

#include "fairshell/occt/detail/jumps.hpp"
#include "fairshell/support/progress.hpp"

namespace fairshell {

/// Reads STEP, IGES or BREP. STEP and IGES come in millimetres, whatever unit they state. Throws
/// Error.
TopoDS_Shape read_shape(const std::filesystem::path& file, const Progress& progress = {});

struct Inspection {
  int solids = 0;
  int shells = 0;
  int faces = 0;
  int edges = 0;
  /// Edges that bound a single face.
  int free_edges = 0;
  /// As BRepCheck_Analyzer finds it, and with no solid inside out.
  bool valid = false;
  /// The largest of any vertex, edge or face.
  double tolerance = 0;
  /// Of the solids.
  double volume = 0;
  Point box_min = Point::Zero();
  Point box_max = Point::Zero();

  /// The worst over all edges between two faces and all kinks within a face, if there is any.
  std::optional<Jump> max_normal_jump;
  /// The edges whose faces meet at over a degree somewhere, and the worst of the others.
  int sharp_edges = 0;
  std::optional<Jump> max_smooth_normal_jump;
  /// The worst across those others, and across the knots within faces.
  std::optional<Jump> max_curvature_jump;
};

Inspection inspect_shape(const TopoDS_Shape& shape, const Progress& progress = {});

/// The largest curvature_jump() across the edges that are flagged G2.
double max_jump_across_g2_edges(const TopoDS_Shape& shape, double diagonal);

}  // namespace fairshell
