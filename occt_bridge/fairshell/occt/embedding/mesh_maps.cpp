#include "fairshell/occt/embedding/mesh_maps.hpp"

#include <algorithm>

namespace fairshell {
namespace {

/// Everything that `shapes_of` gives for the values under a key.
template <class Map, class ShapesOf>
auto gather(const Map& map, const typename Map::key_type& key, const ShapesOf& shapes_of) {
  decltype(shapes_of(map.begin()->second)) all;
  for (auto [entry, last] = map.equal_range(key); entry != last; ++entry) {
    for (const auto& shape : shapes_of(entry->second)) all.push_back(shape);
  }
  return all;
}

template <class Map>
typename Map::mapped_type origin_of(const Map& map, const TopoDS_Shape& shape) {
  const auto entry = map.find(shape.TShape().get());
  return entry == map.end() ? typename Map::mapped_type() : entry->second;
}

}  // namespace

MeshMaps::MeshMaps(const Model& model, const ShellBuilder& builder)
    : model_(model), builder_(builder) {
  const Topology& topology = model.surface().topology;
  const Provenance& provenance = model.surface().provenance;
  for (const FaceId f : topology.faces()) surface_faces_.emplace(provenance.input_face[f], f);
  for (const EdgeId e : topology.edges()) {
    const HalfedgeId h = topology.halfedge(e);
    const Ends ends = std::minmax(provenance.input_vertex[topology.from(h)],
                                  provenance.input_vertex[topology.to(h)]);
    if (!ends.first.valid()) continue;
    surface_edges_.emplace(ends, e);
    for (const TopoDS_Edge& edge : builder.edges(e))
      mesh_edges_[edge.TShape().get()].push_back(ends);
  }
  for (const VertexId v : topology.vertices()) {
    const TopoDS_Vertex vertex = builder.vertex(v);
    if (vertex.IsNull() || !provenance.input_vertex[v].valid()) continue;
    surface_vertices_.emplace(provenance.input_vertex[v], v);
    mesh_vertices_[vertex.TShape().get()] = provenance.input_vertex[v];
  }
}

VertexId MeshMaps::survivor(VertexId vertex) const {
  const IdVector<VertexId, VertexId>& survivors = model_.mesh().survivor;
  return survivors.contains(vertex) ? survivors[vertex] : VertexId();
}

std::vector<TopoDS_Face> MeshMaps::faces(FaceId face) const {
  return gather(surface_faces_, face, [&](FaceId f) { return builder_.faces(f); });
}

std::vector<TopoDS_Edge> MeshMaps::edges(VertexId a, VertexId b) const {
  return gather(surface_edges_, std::minmax({survivor(a), survivor(b)}),
                [&](EdgeId e) { return builder_.edges(e); });
}

std::vector<TopoDS_Vertex> MeshMaps::vertices(VertexId vertex) const {
  return gather(surface_vertices_, survivor(vertex),
                [&](VertexId v) { return std::vector<TopoDS_Vertex>{builder_.vertex(v)}; });
}

std::vector<FaceId> MeshMaps::mesh_faces(const TopoDS_Face& face) const {
  std::vector<FaceId> faces = builder_.origins(face);
  for (FaceId& f : faces) f = model_.surface().provenance.input_face[f];
  std::sort(faces.begin(), faces.end());
  faces.erase(std::unique(faces.begin(), faces.end()), faces.end());
  return faces;
}

std::vector<MeshMaps::Ends> MeshMaps::mesh_edges(const TopoDS_Edge& edge) const {
  return origin_of(mesh_edges_, edge);
}

VertexId MeshMaps::mesh_vertex(const TopoDS_Vertex& vertex) const {
  return origin_of(mesh_vertices_, vertex);
}

}  // namespace fairshell
