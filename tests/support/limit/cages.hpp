// Cages that between them have every kind of vertex and crease.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "fairshell/mesh/cage.hpp"

namespace fairshell::test {

struct NamedCage {
  std::string name;
  Cage cage;
};

/// Quads round vertex 0, whose edges lead to the vertices 1, 3, 5, ... over a saddle. They close up
/// if the angle is 2 pi.
Mesh quad_fan(int faces, double angle);

/// A grid of three by three quads in each sector round vertex 0, at heights over the plane.
Mesh star_sheet(int valence, const std::function<double(double, double)>& height);

/// Each edge and vertex gets one of these values with the given chance.
Cage randomly_creased(Cage cage, const std::vector<double>& values, double chance, unsigned seed);

/// All edges alike.
Cage creased(Cage cage, double sharpness);

std::vector<NamedCage> generated_cages();

/// A mesh of the corpus, such as "cages/suzanne.obj", as a method would get it.
NamedCage corpus_cage(const std::string& file);

/// The manifold ones of OpenSubdiv's regression shapes.
std::vector<NamedCage> opensubdiv_shapes();

}  // namespace fairshell::test
