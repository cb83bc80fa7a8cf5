// Writing shapes as STEP, IGES, BREP and STL.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <TopoDS_Shape.hxx>

#include "fairshell/types.hpp"

namespace fairshell {

enum class ShapeFormat { step, iges, brep, stl };

/// From the extension, in any case: .step, .stp, .iges, .igs, .brep or .stl. Throws
/// ErrorCode::invalid_option for any other.
ShapeFormat shape_format(const std::filesystem::path& file);

enum class StepSchema { ap214, ap203, ap242 };

struct ExportOptions {
  /// What the shape's numbers mean. They are written as they are; STEP and IGES state the unit.
  Unit unit = Unit::millimetre;
  StepSchema schema = StepSchema::ap214;
  /// Also writes to STEP each edge's curves in the parameters of its faces.
  bool pcurves = false;
  /// How far STL's triangles may lie from the shape. By default 5e-4 of its diagonal.
  std::optional<double> stl_deflection;
};

struct NamedShape {
  /// Any UTF-8 text.
  std::string name;
  TopoDS_Shape shape;
};

/// Writes each shape as a part of its own, in the format that the extension names. The shapes and
/// Open CASCADE's settings are left as they were, and an existing file survives a failure. Threads
/// may call it at once. Throws Error.
void write_parts(const std::vector<NamedShape>& parts, const std::filesystem::path& file,
                 const ExportOptions& options = {}, const ProgressCallback& progress = {});

/// Writes one part, named after the file.
void write_shape(const TopoDS_Shape& shape, const std::filesystem::path& file,
                 const ExportOptions& options = {}, const ProgressCallback& progress = {});

}  // namespace fairshell
