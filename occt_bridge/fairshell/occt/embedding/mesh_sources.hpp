// Meshes from the forms in which host programs hold them.
#pragma once

#include "fairshell/occt/make_shape.hpp"

namespace fairshell {

Mesh mesh_from(const MeshArrays& arrays);
Mesh mesh_from(const Poly_Triangulation& triangulation);

}  // namespace fairshell
