#pragma once

#include "fairshell/methods/thin_plate/height_field.hpp"
#include "fairshell/patches/patch_surface.hpp"

namespace fairshell::thin_plate {

/// Bicubics that meet C2 and tile the footprint as one chart: one for each cell of the spline, cut
/// in four wherever a detail needs it. Throws ErrorCode::limit_exceeded.
std::vector<Piece> height_pieces(const HeightField& field);

/// The number of spans of one B-spline that holds all these pieces.
long long span_count(const std::vector<Piece>& pieces);

/// The pieces as face 0, alone or with walls down to a floor at `base`, which is below them.
PatchSurface height_block(std::vector<Piece> top, const Footprint& footprint,
                          std::optional<double> base);

}  // namespace fairshell::thin_plate
