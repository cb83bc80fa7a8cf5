#include "fairshell/methods/g1/problem.hpp"

#include <algorithm>

#include "fairshell/mesh/components.hpp"
#include "fairshell/mesh/reach.hpp"
#include "fairshell/methods/g1/features.hpp"
#include "fairshell/support/parallel.hpp"
#include "fairshell/support/sorted.hpp"

namespace fairshell::g1 {
namespace {

/// A flat face has its shape already. In full weight, it would pull a round rim towards a polygon.
constexpr double weight_of_a_flat_face = 1e-4;
/// In radians. An edit within a plane turns its computed normal by no more than the file's digits.
constexpr double same_plane_angle = 1e-6;

/// Setting up a solve costs time in proportion to the whole mesh, so small components share one.
constexpr int least_quads_in_a_region = 128;
constexpr int most_regions = 256;

G1Options resolved(G1Options options) {
  options.fairing = fairing_of(options);
  return options;
}

}  // namespace

Fairing fairing_of(const G1Options& options) {
  const G1Options usual;
  const bool is_usual = optimises_all(options.optimised) && options.weighting == usual.weighting &&
                        options.tension == usual.tension && options.membrane == usual.membrane;
  return options.fairing == Fairing::automatic && !is_usual ? Fairing::parametric : options.fairing;
}

Problem::Problem(Cage quads, int given, const std::vector<VertexNormal>& prescribed,
                 const std::vector<VertexId>& cone_tips, const G1Options& choices)
    : cage(std::move(quads)),
      given_count(given),
      options(resolved(choices)),
      lengths(cage),
      space(cage.topology, sharp_edges(cage),
            [&](VertexId v, StarShape& shape) {
              fit_to_cage(cage, v, shape);
              if (std::binary_search(cone_tips.begin(), cone_tips.end(), v))
                shape.tip = Tip::conical;
            }),
      normals(cage.points.size(), Vector::Zero()),
      locks(cage.points.size()),
      held(space.size(), false) {
  for (const VertexId v : IdRange<VertexId>(0, given)) held[space.unknowns(v).first] = true;
  for (const auto& [vertex, normal] : prescribed) normals[vertex] = normal;
  flats = flat_regions(cage, normals);
  parallel_for(cage.topology.vertices(), [&](VertexId v) { locks[v] = lock_at(v); });
}

void Problem::update_locks(std::vector<VertexId> changed) {
  const Topology& topology = cage.topology;
  const std::vector<FaceId> faces = faces_round(topology, changed);
  if (std::any_of(faces.begin(), faces.end(), [&](FaceId f) { return !flats[f].isZero(); })) {
    const IdVector<FaceId, Vector> still_flat = flat_regions(cage, normals);
    for (const FaceId f : topology.faces()) {
      if (flats[f].isZero() || flats[f].isApprox(still_flat[f], same_plane_angle)) continue;
      flats[f].setZero();
      changed.insert(changed.end(), topology.vertices(f).begin(), topology.vertices(f).end());
    }
  }
  for (const VertexId v : changed) locks[v] = lock_at(v);
}

EnergyWeights Problem::weights(FaceId f) const {
  if (options.weighting == Weighting::uniform) return {options.membrane, options.membrane};
  const double share = flats[f].isZero() ? 1 : weight_of_a_flat_face;
  const double membrane = share * options.membrane;
  return lengths.weights(cage, f, {membrane, membrane, share, share, share});
}

Region::Region(const Topology& topology, std::vector<VertexId> free_vertices)
    : vertices(std::move(free_vertices)) {
  sort_unique(vertices);
  for (const VertexId v : vertices) {
    for (const HalfedgeId h : topology.fan(v)) {
      edges.push_back(topology.edge(h));
      if (!topology.rotated(h).valid()) edges.push_back(topology.edge(topology.previous(h)));
    }
  }
  sort_unique(edges);
  quads = faces_round(topology, vertices);
}

std::vector<Region> separate_regions(const Topology& topology) {
  const Components components = connected_components(topology);
  const int least_quads = std::max(least_quads_in_a_region, topology.face_count() / most_regions);
  IdVector<ComponentId, int> region_of;
  int count = 0;
  int quads = least_quads;
  for (const std::vector<FaceId>& faces : components.faces) {
    if (quads >= least_quads) {
      quads = 0;
      ++count;
    }
    quads += static_cast<int>(faces.size());
    region_of.add(count - 1);
  }

  std::vector<Region> regions(count);
  const auto holding = [&](FaceId f) -> Region& {
    return regions[region_of[components.of_face[f]]];
  };
  for (const VertexId v : topology.vertices())
    holding(topology.face(topology.halfedge(v))).vertices.push_back(v);
  for (const EdgeId e : topology.edges())
    holding(topology.face(topology.halfedge(e))).edges.push_back(e);
  for (const FaceId f : topology.faces()) holding(f).quads.push_back(f);
  return regions;
}

}  // namespace fairshell::g1
