// The faces of a mesh outside the region that is made smooth.
#pragma once

#include "fairshell/methods/thin_plate/mesh_grids.hpp"
#include "fairshell/patches/patch_surface.hpp"

namespace fairshell::thin_plate {

/// Gives pieces to each quad of the cage that is neither in the region nor a hole. It stays the
/// bilinear facet that it is, except that a side next to the region follows that curve, with a bend
/// that dies away toward the opposite side. The region has its pieces already.
void add_facets(PatchSurface& surface, const Cage& quads, const Region& region);

}  // namespace fairshell::thin_plate
