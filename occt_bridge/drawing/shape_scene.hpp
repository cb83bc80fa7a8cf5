// Any B-rep as the subject of a picture.
#pragma once

#include <TopoDS_Shape.hxx>

#include "fairshell/render/render_options.hpp"
#include "fairshell/render/scene.hpp"

namespace fairshell {

enum class FaceEdges { hidden, drawn };

/// Triangulated finely enough for these options; the shape is left as it was. Planar faces with
/// only sharp edges are matt, so that a section stands out. Throws ErrorCode::kernel_failed if
/// there is no face or one cannot be triangulated, and ErrorCode::invalid_option.
Scene shape_scene(const TopoDS_Shape& shape, const RenderOptions& options,
                  FaceEdges edges = FaceEdges::hidden);

}  // namespace fairshell
