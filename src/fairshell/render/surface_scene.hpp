// A patch surface as the subject of a picture.
#pragma once

#include "fairshell/options.hpp"
#include "fairshell/patches/patch_surface.hpp"
#include "fairshell/render/render_options.hpp"
#include "fairshell/render/scene.hpp"

namespace fairshell {

/// Triangulated finely enough for these options, with the edges that the B-rep has in a layout if
/// one is given. The surface must outlive the scene. Throws ErrorCode::invalid_option.
Scene surface_scene(const PatchSurface& surface, const RenderOptions& options,
                    std::optional<Layout> face_edges = {});

/// Lets the scene of that surface be drawn in Style::distance.
void add_distances(Scene& scene, const PatchSurface& surface, const Cage& mesh);

}  // namespace fairshell
