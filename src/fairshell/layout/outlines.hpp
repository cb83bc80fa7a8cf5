// What is left of a layout's edges and vertices when the tiles of each flat become one face.
#pragma once

#include <optional>
#include <vector>

#include "fairshell/layout/face_layout.hpp"

namespace fairshell {

/// The B-rep's wires, as the polygons of a mesh. Each of its half-edges is a run of the layout's. A
/// face is known by its first tile, and has several wires only if it is a flat with holes. Without
/// flats all ids are the layout's own. The layout must outlive this.
class Outlines {
 public:
  Outlines(const PatchSurface& surface, const FaceLayout& layout);

  const Topology& wires() const { return merged_ ? merged_->wires : layout_.topology; }

  /// The face that a tile is part of.
  FaceId face(FaceId tile) const { return merged_ ? merged_->faces[tile] : tile; }
  FaceId face(HalfedgeId h) const { return face(layout_.topology.face(first(h))); }
  /// Invalid on the boundary.
  FaceId face_beyond(HalfedgeId h) const {
    return wires().twin(h).valid() ? face(wires().twin(h)) : FaceId();
  }
  IdRange<FaceId> wires_of(FaceId face) const;

  /// The layout's half-edges, in order.
  std::vector<HalfedgeId> run(HalfedgeId h) const;
  /// In the parameters of the first tile and of the last. On a curved face the two are one.
  const Eigen::Vector2d& from(HalfedgeId h) const { return layout_.from(first(h)); }
  const Eigen::Vector2d& to(HalfedgeId h) const {
    return layout_.to(merged_ ? merged_->runs[h].back() : h);
  }
  bool is_smooth(HalfedgeId h) const { return layout_.borders[first(h)].smooth; }
  /// Of a smooth one.
  Continuity continuity(HalfedgeId h) const;

  /// What became of an edge or a vertex of the layout. Invalid within a face, or within an edge.
  EdgeId edge(EdgeId e) const { return merged_ ? merged_->edges[e] : e; }
  VertexId vertex(VertexId v) const { return merged_ && v.valid() ? merged_->vertices[v] : v; }

  /// Given that the layouts have the same tiles.
  bool has_same_runs(const Outlines& other) const;

 private:
  struct Merged {
    Topology wires;
    IdVector<HalfedgeId, std::vector<HalfedgeId>> runs;
    IdVector<FaceId, FaceId> faces;
    /// For each tile, and one past the last.
    std::vector<int> first_wires;
    IdVector<EdgeId, EdgeId> edges;
    IdVector<VertexId, VertexId> vertices;
  };

  HalfedgeId first(HalfedgeId h) const { return merged_ ? merged_->runs[h].front() : h; }
  void join_runs(const std::vector<std::vector<HalfedgeId>>& loops,
                 const IdVector<VertexId, bool>& corners);

  const FaceLayout& layout_;
  std::optional<Merged> merged_;
};

}  // namespace fairshell
