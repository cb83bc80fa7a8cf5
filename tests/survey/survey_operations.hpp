// Modelling operations with random tools, each judged by validity and an identity of volumes.
#pragma once

#include <random>
#include <string>

#include <TopoDS_Shape.hxx>

#include "fairshell/patches/patch_surface.hpp"

namespace fairshell::test {

struct Subject {
  const PatchSurface& surface;
  TopoDS_Shape shape;
};

/// Each operation returns what went wrong, or nothing. It draws from the surface and the random
/// numbers alone, so that all layouts meet the same tools.
using Operation = std::string (*)(const Subject& subject, const Subject& other,
                                  std::mt19937& random);

/// Cut, common and fuse, all of which must succeed.
std::string boolean_with_box(const Subject& subject, const Subject&, std::mt19937& random);
std::string boolean_with_cylinder(const Subject& subject, const Subject&, std::mt19937& random);
std::string boolean_with_other(const Subject& subject, const Subject& other, std::mt19937& random);
/// A face of the box lies in a plane that holds a whole edge of the mesh's surface, or else one
/// that holds its ends and its middle.
std::string boolean_along_seam(const Subject& subject, const Subject&, std::mt19937& random);

/// Rounds the rim that a plane or a drill leaves. The tool is drawn until the rim is neither too
/// flat nor too thin, and the radius is kept well below the radii of curvature along it.
std::string fillet_rim(const Subject& subject, const Subject&, std::mt19937& random);

/// Drills along the normal with a radius of 2 % of the size, and rounds all rims with a tenth of
/// that. The place is drawn until the bore is plain: it does not graze the surface, and meets no
/// crease and no bend that is tighter than the fillet.
std::string round_bore(const Subject& subject, const Subject&, std::mt19937& random);

/// Rounds the rim of a cut that passes a vertex at a thousandth of the size.
std::string fillet_through_vertex(const Subject& subject, VertexId vertex);

/// Inward or outward, by a distance well below the least radius of curvature.
std::string offset_solid(const Subject& subject, const Subject&, std::mt19937& random);
std::string thicken_shell(const Subject& subject, const Subject&, std::mt19937& random);

}  // namespace fairshell::test
