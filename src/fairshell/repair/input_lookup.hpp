#pragma once

#include <string>

#include "fairshell/mesh/cage.hpp"
#include "fairshell/support/buckets.hpp"

namespace fairshell {

/// Finds what became of the input's vertices and edges. Splits and cuts can leave several of each.
class InputLookup {
 public:
  /// The arguments must outlive this, and the cage keep its connectivity.
  InputLookup(const Mesh& input, const Cage& cage, const IdVector<VertexId, VertexId>& survivor);

  const Mesh& input() const { return input_; }

  /// Any id may be asked for.
  Buckets<VertexId>::Range<const VertexId*> vertices(VertexId v) const;
  std::vector<EdgeId> edges(VertexId from, VertexId to) const;
  /// Whether repair made one vertex of these two.
  bool merged(VertexId a, VertexId b) const;

  /// As above, but throwing ErrorCode::invalid_constraint if there is none. `constraint` is its
  /// subject: "a crease".
  Buckets<VertexId>::Range<const VertexId*> required_vertices(VertexId v,
                                                              const char* constraint) const;
  std::vector<EdgeId> required_edges(VertexId from, VertexId to, const char* constraint) const;

 private:
  VertexId survivor(VertexId v) const { return survivor_.contains(v) ? survivor_[v] : VertexId(); }

  const Mesh& input_;
  const Cage& cage_;
  const IdVector<VertexId, VertexId>& survivor_;
  Buckets<VertexId> by_input_vertex_;
};

}  // namespace fairshell
