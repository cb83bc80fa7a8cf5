#include "fairshell/g1/problem.hpp"

#include "fairshell/g1/features.hpp"
#include "fairshell/support/parallel.hpp"
#include "fairshell/support/sorted.hpp"

namespace fairshell::g1 {

Problem::Problem(Cage quads, int given, const std::vector<VertexNormal>& prescribed,
                 const G1Options& choices)
    : cage(std::move(quads)),
      given_count(given),
      options(choices),
      lengths(cage),
      space(cage.topology, sharp_edges(cage),
            [this](VertexId v, StarShape& shape) { fit_to_cage(cage, v, shape); }),
      normals(cage.points.size(), Vector::Zero()),
      locks(cage.points.size()) {
  for (const auto& [vertex, normal] : prescribed) normals[vertex] = normal;
  flats = flat_regions(cage, normals);
  parallel_for(cage.topology.vertices(),
               [&](VertexId v) { locks[v] = VertexLock(space, cage, v, normals[v], flats); });
}

EnergyWeights Problem::weights(FaceId f) const {
  if (options.weighting == Weighting::uniform) return {options.membrane, options.membrane};
  // A flat face has its shape already. In full weight, it would pull a round rim towards a polygon.
  const double share = flats[f].isZero() ? 1 : 0.01;
  const double membrane = share * options.membrane;
  return EnergyWeights{membrane, membrane, share, share, share}.over(
      lengths.extent(cage, f, axis_u), lengths.extent(cage, f, axis_v));
}

Region::Region(const Topology& topology, std::vector<VertexId> free_vertices)
    : vertices(std::move(free_vertices)) {
  sort_unique(vertices);
  for (const VertexId v : vertices) {
    for (const HalfedgeId h : topology.fan(v)) {
      quads.push_back(topology.face(h));
      edges.push_back(topology.edge(h));
      if (!topology.rotated(h).valid()) edges.push_back(topology.edge(topology.previous(h)));
    }
  }
  sort_unique(edges);
  sort_unique(quads);
}

Region::Region(const Topology& topology) {
  for (const VertexId v : topology.vertices()) vertices.push_back(v);
  for (const EdgeId e : topology.edges()) edges.push_back(e);
  for (const FaceId f : topology.faces()) quads.push_back(f);
}

Region Region::grown(const Topology& topology, int rings) const {
  if (rings == 0) return *this;
  std::vector<VertexId> reached;
  for (const FaceId f : quads) {
    for (const VertexId v : topology.vertices(f)) reached.push_back(v);
  }
  return Region(topology, std::move(reached)).grown(topology, rings - 1);
}

}  // namespace fairshell::g1
