#pragma once

#include <map>
#include <unordered_map>
#include <utility>
#include <vector>

#include "fairshell/occt/detail/shell_builder.hpp"
#include "fairshell/pipeline/model.hpp"

namespace fairshell {

/// From the input mesh's elements to the B-rep's and back, across repairs and cuts. Ids that the
/// input lacks map to nothing. Valid until the model or the builder changes.
class MeshMaps {
 public:
  using Ends = std::pair<VertexId, VertexId>;

  MeshMaps(const Model& model, const ShellBuilder& builder);

  std::vector<TopoDS_Face> faces(FaceId face) const;
  std::vector<TopoDS_Edge> edges(VertexId a, VertexId b) const;
  std::vector<TopoDS_Vertex> vertices(VertexId vertex) const;

  std::vector<FaceId> mesh_faces(const TopoDS_Face& face) const;
  std::vector<Ends> mesh_edges(const TopoDS_Edge& edge) const;
  VertexId mesh_vertex(const TopoDS_Vertex& vertex) const;

 private:
  VertexId survivor(VertexId vertex) const;

  const Model& model_;
  const ShellBuilder& builder_;
  std::multimap<FaceId, FaceId> surface_faces_;
  std::multimap<Ends, EdgeId> surface_edges_;
  std::multimap<VertexId, VertexId> surface_vertices_;
  // Keyed by the shared part of a shape, so that a moved or reversed copy is found too.
  std::unordered_map<const TopoDS_TShape*, std::vector<Ends>> mesh_edges_;
  std::unordered_map<const TopoDS_TShape*, VertexId> mesh_vertices_;
};

}  // namespace fairshell
