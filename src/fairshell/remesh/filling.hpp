// The connectivity of quads that fill a polygon whose sides have given numbers of edges.
#pragma once

#include <array>
#include <vector>

namespace fairshell::remesh {

/// A polygon with an odd number of sides can be filled by one grid at each corner. They meet along
/// spokes, from a point of each side to the centre. These are their lengths, which must be
/// positive.
std::vector<double> spokes_for(const std::vector<double>& sides);

/// The number of quads that fill a polygon with sides of these lengths.
double quads_within(const std::vector<double>& sides);

struct Filling {
  /// Those of the border come first, counter-clockwise from the start of the first side.
  int vertex_count = 0;
  std::vector<std::array<int, 4>> quads;
};

/// For three to five sides, each of an even number of edges. Unless there are four, every spoke is
/// positive or every side has four edges or more. Each two edges by which opposite sides of a grid
/// differ cost a vertex of valence 3 and one of valence 5.
Filling fill_polygon(const std::vector<int>& sides);

}  // namespace fairshell::remesh
