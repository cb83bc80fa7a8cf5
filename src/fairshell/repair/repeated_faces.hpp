#pragma once

#include "fairshell/repair/polygon_soup.hpp"

namespace fairshell {

/// Marks the faces that have the same loop of vertices as an earlier one, in either direction. Two
/// faces back to back are both kept where they are the walls of two bodies that touch.
IdVector<FaceId, bool> find_repeated_faces(const PolygonSoup& soup);

}  // namespace fairshell
