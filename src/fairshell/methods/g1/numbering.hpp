// A region's own numbering of the unknowns of its vertices and edges.
#pragma once

#include <vector>

#include "fairshell/methods/g1/problem.hpp"

namespace fairshell::g1 {

struct Numbering {
  Numbering(const Problem& problem, const Region& region);

  /// A corner of the region's quad number `quad`.
  struct Touch {
    int quad;
    int corner;
  };
  struct Touches {
    const Touch* first;
    const Touch* last;
    const Touch* begin() const { return first; }
    const Touch* end() const { return last; }
  };

  /// A group is one of the region's vertices or, after all those, one of its edges.
  int group_count() const { return static_cast<int>(first_in_space.size()); }
  bool is_vertex(int group) const { return group < vertex_count; }
  Block unknowns(int group) const { return {starts[group], starts[group + 1] - starts[group]}; }
  int size() const { return starts.back(); }
  /// How many belong to vertices. They come first.
  int vertex_unknowns() const { return starts[vertex_count]; }
  bool is_held(int unknown) const { return held[unknown]; }
  /// The corners at a vertex, or those at which an edge's half-edges start.
  Touches touching(int group) const {
    return {touches.data() + touch_starts[group], touches.data() + touch_starts[group + 1]};
  }

  int vertex_count;
  std::vector<int> first_in_space;
  std::vector<int> starts{0};
  /// The first unknown of each vertex of the mesh, or absent.
  IdVector<VertexId, int> vertex_starts;
  std::vector<bool> held;
  std::vector<Touch> touches;
  std::vector<int> touch_starts{0};
  /// For the region's quads. Unknowns outside the region are absent.
  std::vector<QuadMap> maps;
};

}  // namespace fairshell::g1
