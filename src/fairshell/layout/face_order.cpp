#include "fairshell/layout/face_order.hpp"

namespace fairshell {

std::vector<FaceId> order_for_offsets(const Topology& topology) {
  std::vector<FaceId> order;
  IdVector<FaceId, bool> listed(topology.face_count(), false);
  IdVector<VertexId, bool> begun(topology.vertex_count(), false);
  const auto is_listed = [&](HalfedgeId h) -> bool {
    return h.valid() && listed[topology.face(h)];
  };
  const auto leaves_gap = [&](FaceId f) {
    for (const HalfedgeId h : topology.halfedges(f)) {
      if (begun[topology.from(h)] && !is_listed(topology.twin(h)) &&
          !is_listed(topology.rotated(h)))
        return true;
    }
    return false;
  };

  std::vector<FaceId> candidates;
  for (const FaceId next : topology.faces()) {
    candidates.push_back(next);
    while (!candidates.empty()) {
      const FaceId f = candidates.back();
      candidates.pop_back();
      if (listed[f] || leaves_gap(f)) continue;
      listed[f] = true;
      order.push_back(f);
      for (const HalfedgeId h : topology.halfedges(f)) {
        if (topology.is_boundary(topology.from(h))) begun[topology.from(h)] = true;
        const HalfedgeId twin = topology.twin(h);
        if (twin.valid() && topology.face(twin) < next && !is_listed(twin))
          candidates.push_back(topology.face(twin));
      }
    }
  }
  for (const FaceId f : topology.faces()) {
    if (!listed[f]) order.push_back(f);
  }
  return order;
}

}  // namespace fairshell
