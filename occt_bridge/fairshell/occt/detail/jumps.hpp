// How smoothly the faces of any shape meet, and how smooth they are within.
#pragma once

#include <optional>
#include <vector>

#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>

#include "fairshell/types.hpp"

namespace fairshell {

/// An angle between normals in radians, or a curvature_jump(), and its place.
struct Jump {
  double size = 0;
  Point position = Point::Zero();
};

inline void keep_worse(std::optional<Jump>& worst, const std::optional<Jump>& jump) {
  if (jump && (!worst || jump->size > worst->size)) worst = jump;
}

/// An edge as a face has it. The seam of a closed surface is used twice by one face.
struct EdgeUse {
  TopoDS_Edge edge;
  TopoDS_Face face;
};

struct SeamJumps {
  std::optional<Jump> normal;
  std::optional<Jump> curvature;
};

/// The worst along an edge. Its ends are left out: a cone's tip has no normal.
SeamJumps jumps_across(const EdgeUse& left, const EdgeUse& right, double diagonal);

/// The worst along each knot at which a face's surface is not C2. A normal is given only at a kink.
std::vector<SeamJumps> jumps_within(const TopoDS_Face& face, double diagonal);

}  // namespace fairshell
