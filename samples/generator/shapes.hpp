// The sample meshes. All are made of quads that face outward, with z up.
#pragma once

#include "fairshell/mesh.hpp"

namespace fairshell::samples {

/// Vertices at (±1, ±1, ±1).
Mesh cube();

/// Radii 2 and 0.8, with 8 x 4 vertices on the surface.
Mesh torus();

/// An open sheet of 4 x 4 quads on z = (x² - y²) / 100, 80 mm square.
Mesh saddle();

/// A hub on three tapering legs, with vertices of valence 3, 4, 5 and 6.
Mesh tripod();

/// An amphora 200 mm tall, with two handles and a closed top: genus 2.
Mesh vase();

/// Dense, noisy triangles of a kettlebell.
Mesh scan();

}  // namespace fairshell::samples
