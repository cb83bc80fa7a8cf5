#include "fairshell/remesh/parts.hpp"

#include <algorithm>

#include "fairshell/support/disjoint_sets.hpp"

namespace fairshell::remesh {
namespace {

/// Of the area, for a part to be by itself.
constexpr double least_share = 0.005;

/// For each vertex, the number of the reference to which it goes, from 0 in order of appearance.
IdVector<VertexId, int> group_of_vertices(const Reference& whole) {
  const double least_area = least_share * whole.area;
  const TriangleMesh& mesh = whole.mesh;
  DisjointSets parts(mesh.points.count());
  for (const HalfedgeId h : mesh.halfedges.ids())
    parts.unite(mesh.from(h).index(), mesh.to(h).index());
  std::vector<double> areas(mesh.points.size(), 0.0);
  for (const FaceId f : mesh.faces())
    areas[parts.find(mesh.from(mesh.sides(f)[0]).index())] += mesh.area_vector(f).norm();

  std::vector<int> group_of_part(mesh.points.size(), -1);
  IdVector<VertexId, int> groups;
  int count = 0;
  int gathering = 0;
  double room = 0;
  for (const VertexId v : mesh.vertices()) {
    const int part = parts.find(v.index());
    if (group_of_part[part] < 0 && areas[part] >= least_area) group_of_part[part] = count++;
    if (group_of_part[part] < 0) {
      if (room <= 0) std::tie(gathering, room) = std::pair(count++, 4 * least_area);
      group_of_part[part] = gathering;
      room -= areas[part];
    }
    groups.add(group_of_part[part]);
  }
  return groups;
}

}  // namespace

std::vector<Reference> split_into_parts(const Reference& whole) {
  const TriangleMesh& mesh = whole.mesh;
  const IdVector<VertexId, int> groups = group_of_vertices(whole);
  const int count = 1 + *std::max_element(groups.begin(), groups.end());
  if (count == 1) return {};
  std::vector<Reference> parts(count);
  IdVector<VertexId, VertexId> new_vertex;
  for (const VertexId v : mesh.vertices())
    new_vertex.add(parts[groups[v]].mesh.add_vertex(mesh.points[v], mesh.kinds[v]));
  IdVector<HalfedgeId, HalfedgeId> new_halfedge;
  for (const FaceId f : mesh.faces()) {
    Reference& part = parts[groups[mesh.from(mesh.sides(f)[0])]];
    for (const HalfedgeId h : mesh.sides(f))
      new_halfedge.add(part.mesh.halfedges.add(mesh.halfedges[h]));
    part.input_face.add(whole.input_face[f]);
    part.flats.of_face.add(whole.flats.of_face[f]);
    part.area += mesh.area_vector(f).norm();
  }
  for (Reference& part : parts) {
    for (const HalfedgeId h : part.mesh.halfedges.ids()) {
      TriangleMesh::Halfedge& record = part.mesh.halfedges[h];
      record.from = new_vertex[record.from];
      if (record.twin.valid()) record.twin = new_halfedge[record.twin];
      record.origin = h;
    }
    part.mesh.find_fans();
    part.flats.all = whole.flats.all;
    part.diagonal = whole.diagonal;
    // The area decides how finely a part is remeshed, and a speck needs no more than its share.
    part.area = std::max(part.area, least_share * whole.area);
  }
  return parts;
}

}  // namespace fairshell::remesh
