#include "fairshell/mesh/components.hpp"

#include "fairshell/support/disjoint_sets.hpp"

namespace fairshell {

Components connected_components(const Topology& topology,
                                const std::function<bool(EdgeId)>& connects) {
  DisjointSets sets(topology.face_count());
  for (const EdgeId e : topology.edges()) {
    if (topology.is_boundary(e) || (connects && !connects(e))) continue;
    const HalfedgeId h = topology.halfedge(e);
    sets.unite(topology.face(h).index(), topology.face(topology.twin(h)).index());
  }

  Components components;
  for (const FaceId f : topology.faces()) {
    const FaceId first(sets.find(f.index()));
    components.of_face.add(first == f ? components.faces.add({}) : components.of_face[first]);
    components.faces[components.of_face[f]].push_back(f);
  }
  return components;
}

}  // namespace fairshell
