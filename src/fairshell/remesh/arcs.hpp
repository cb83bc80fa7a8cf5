// The lines of a partition as a graph, and the number of quad edges on each of its arcs.
#pragma once

#include <vector>

#include "fairshell/remesh/partition.hpp"

namespace fairshell::remesh {

using ArcId = Id<struct ArcTag>;

/// A line from one node to the next.
struct Arc {
  Chain path;
  /// For each vertex of the path, how far along it lies, from 0 to 1, in the guide's measure.
  std::vector<double> places;
  /// The number of edges that would suit the guide.
  double wanted = 0;
  bool is_closed = false;
};

struct ArcUse {
  ArcId arc;
  bool reversed = false;
};

/// The arcs of each side of a patch, counter-clockwise.
using Outline = std::vector<std::vector<ArcUse>>;

struct ArcGraph {
  IdVector<ArcId, Arc> arcs;
  std::vector<Outline> outlines;
};

/// The patches are all those of the partition, and can be filled.
ArcGraph arc_graph(const Partition& partition, const std::vector<Patch>& patches);

/// Even numbers of edges near those wanted, with which fill_polygon() can fill every patch, and
/// needs few irregular vertices to do so.
IdVector<ArcId, int> count_edges(const ArcGraph& graph);

}  // namespace fairshell::remesh
