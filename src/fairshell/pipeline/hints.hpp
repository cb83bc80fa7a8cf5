// Notes that a sound surface is probably not the one that was meant, each with its remedy.
#pragma once

#include "fairshell/methods/job.hpp"
#include "fairshell/patches/patch_surface.hpp"

namespace fairshell {

/// For flat faces that balloon for want of creases, a mesh that is no cage but is subdivided, and
/// solids that overlap.
void add_hints(const PatchSurface& surface, const Job& job);

}  // namespace fairshell
