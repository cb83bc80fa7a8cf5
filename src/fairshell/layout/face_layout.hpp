// The faces, edges and vertices of the B-rep, before any geometry.
#pragma once

#include <algorithm>
#include <vector>

#include "fairshell/layout/flats.hpp"
#include "fairshell/layout/tile.hpp"
#include "fairshell/options.hpp"

namespace fairshell {

/// Tiles joined into a polygon mesh of their own. A tile's side holds one edge for each neighbour
/// along it, so a T-junction is an ordinary vertex. Ids are the layout's unless named otherwise.
struct FaceLayout {
  /// Where a half-edge lies in its tile.
  struct Border {
    Eigen::Vector2d from;
    bool smooth;
    /// If smooth, the least anywhere along it.
    Continuity continuity;
  };

  /// An edge of the layout that covers an edge of the surface, from some fraction of it on.
  struct Cover {
    EdgeId surface_edge;
    double from;
    EdgeId edge;
  };

  Topology topology;
  IdVector<FaceId, Tile> tiles;
  IdVector<HalfedgeId, Border> borders;
  /// Only Layout::cad has any. Each of their charts is a tile, and Outlines joins those.
  Flats flats;

  /// For each chart of the surface.
  IdVector<ChartId, IdRange<FaceId>> chart_tiles;
  /// Ordered by the surface's edges, and along each.
  std::vector<Cover> covers;
  /// For each vertex of the surface. Invalid unless it is the corner of some tile.
  IdVector<VertexId, VertexId> surface_vertices;

  const Eigen::Vector2d& from(HalfedgeId h) const { return borders[h].from; }
  const Eigen::Vector2d& to(HalfedgeId h) const { return from(topology.next(h)); }
  FlatId flat_of(FaceId tile) const { return flats.of(tiles[tile].charts[0].chart); }

  /// How far the poles of a tile's border may lie from a line, for the border to count as one.
  double straightness(FaceId tile, const std::vector<Point>& poles) const;
};

/// Throws ErrorCode::limit_exceeded for too many faces.
FaceLayout lay_out_faces(const PatchSurface& surface, Layout layout, const Leeway& leeway = {});

/// The number of faces in that layout, at a small part of its cost.
int count_faces(const PatchSurface& surface, Layout layout, const Leeway& leeway = {});
int count_faces(const std::vector<Tile>& tiles, const Flats& flats);

/// How many tiles make a block of parallel work: one if they are few and may be large.
inline int tile_block_size(const FaceLayout& layout) {
  return std::clamp(layout.tiles.count() / 256, 1, 32);
}

/// The tiles that cover some of these faces of the surface, in order.
std::vector<FaceId> tiles_over(const PatchSurface& surface, const FaceLayout& layout,
                               const std::vector<FaceId>& surface_faces);

/// The faces of the surface that a tile covers some of, in order.
std::vector<FaceId> faces_under(const PatchSurface& surface, const Tile& tile);

/// The edges of the layout that cover some of an edge of the surface, in order along it.
std::vector<EdgeId> edges_over(const FaceLayout& layout, EdgeId surface_edge);

}  // namespace fairshell
