#include "fairshell/repair/fans.hpp"

#include "fairshell/support/disjoint_sets.hpp"

namespace fairshell {
namespace {

DisjointSets corners_by_fan(const FaceList& faces, const IdVector<HalfedgeId, HalfedgeId>& twins) {
  DisjointSets fans(faces.corner_count());
  for (const FaceId f : faces.ids()) {
    const int first = faces.first_corner(f);
    const int end = first + faces[f].size();
    for (int corner = first, before = end - 1; corner < end; before = corner++) {
      const HalfedgeId rotated = twins[HalfedgeId(before)];
      if (rotated.valid()) fans.unite(corner, rotated.index());
    }
  }
  return fans;
}

}  // namespace

SeparatedFans separate_fans(const FaceList& faces, int vertex_count,
                            IdVector<HalfedgeId, HalfedgeId> twins) {
  DisjointSets fans = corners_by_fan(faces, twins);
  IdVector<VertexId, int> first_fan(vertex_count, -1);
  std::vector<int> further_fans;
  for (int corner = 0; corner < faces.corner_count(); ++corner) {
    if (fans.find(corner) != corner) continue;
    int& first = first_fan[faces.corner_vertex(corner)];
    if (first < 0) {
      first = corner;
    } else {
      further_fans.push_back(corner);
    }
  }

  SeparatedFans result;
  std::vector<VertexId> vertex_of_fan(faces.corner_count());
  const auto add_vertex = [&](int fan) {
    vertex_of_fan[fan] = result.origin.add(faces.corner_vertex(fan));
  };
  for (const int fan : first_fan) {
    if (fan >= 0) add_vertex(fan);
  }
  result.first_copy = VertexId(result.origin.count());
  for (const int fan : further_fans) add_vertex(fan);

  FaceList separated;
  std::vector<VertexId> loop;
  for (const FaceId f : faces.ids()) {
    loop.clear();
    for (int i = 0; i < faces[f].size(); ++i) {
      loop.push_back(vertex_of_fan[fans.find(faces.first_corner(f) + i)]);
    }
    separated.add(loop);
  }
  result.topology = Topology(std::move(separated), result.origin.count(), std::move(twins));
  return result;
}

}  // namespace fairshell
