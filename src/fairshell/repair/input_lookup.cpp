#include "fairshell/repair/input_lookup.hpp"

#include "fairshell/repair/validate.hpp"

namespace fairshell {

InputLookup::InputLookup(const Mesh& input, const Cage& cage,
                         const IdVector<VertexId, VertexId>& survivor)
    : input_(input),
      cage_(cage),
      survivor_(survivor),
      by_input_vertex_(cage.topology.vertices(), survivor.count(),
                       [&](VertexId v) { return cage.provenance.input_vertex[v].index(); }) {}

Buckets<VertexId>::Range<const VertexId*> InputLookup::vertices(VertexId v) const {
  if (!survivor(v).valid()) return {nullptr, nullptr};
  return by_input_vertex_[survivor(v).index()];
}

std::vector<EdgeId> InputLookup::edges(VertexId from, VertexId to) const {
  const Topology& topology = cage_.topology;
  const auto is_end = [&](VertexId v) { return cage_.provenance.input_vertex[v] == survivor(to); };
  std::vector<EdgeId> found;
  for (const VertexId v : vertices(from)) {
    for (const HalfedgeId h : topology.fan(v)) {
      if (is_end(topology.to(h))) found.push_back(topology.edge(h));
      const HalfedgeId before = topology.previous(h);
      if (!topology.twin(before).valid() && is_end(topology.from(before))) {
        found.push_back(topology.edge(before));
      }
    }
  }
  return found;
}

bool InputLookup::merged(VertexId a, VertexId b) const {
  return a != b && survivor(a).valid() && survivor(a) == survivor(b);
}

Buckets<VertexId>::Range<const VertexId*> InputLookup::required_vertices(
    VertexId v, const char* constraint) const {
  if (vertices(v).size() > 0) return vertices(v);
  throw Error(ErrorCode::invalid_constraint,
              constraint + (" names " + describe(input_, v)) +
                  (survivor_.contains(v) ? ", which is in no face" : ", which the mesh lacks"));
}

std::vector<EdgeId> InputLookup::required_edges(VertexId from, VertexId to,
                                                const char* constraint) const {
  required_vertices(from, constraint);
  required_vertices(to, constraint);
  std::vector<EdgeId> found = edges(from, to);
  if (!found.empty() || merged(from, to)) return found;
  throw Error(ErrorCode::invalid_constraint,
              constraint + (" names " + describe(input_, from, to)) +
                  ", but no edge of the mesh joins them; list each edge along the way");
}

}  // namespace fairshell
