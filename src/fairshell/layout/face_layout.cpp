// Tiles may meet in T-junctions, but the faces of a B-rep must share whole edges. So each tile's
// border is described on lines of the domain that both of its neighbours name alike. The ends of
// all borders on a line cut it into segments, and the two tiles that claim a segment are joined
// there.
#include "fairshell/layout/face_layout.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "fairshell/layout/packing.hpp"
#include "fairshell/layout/precision.hpp"
#include "fairshell/support/disjoint_sets.hpp"
#include "fairshell/support/limits.hpp"
#include "fairshell/support/parallel.hpp"
#include "fairshell/support/sorted.hpp"

namespace fairshell {
namespace {

std::vector<Tile> tiles_of(const PatchSurface& surface, Layout layout, const Flats& flats) {
  if (layout == Layout::packed) return packed_tiles(surface);
  if (layout == Layout::cad) return cad_tiles(surface, flats);
  const int count = count_faces(surface, layout);
  limits::shape_faces.check(count, "the shape");
  std::vector<Tile> tiles;
  tiles.reserve(count);
  for (const ChartId chart : surface.charts.ids()) {
    const int pieces = static_cast<int>(surface.pieces[chart].size());
    if (layout == Layout::bezier) {
      for (int piece = 0; piece < pieces; ++piece) tiles.push_back({1, 1, {{chart}}, piece});
    } else if (pieces > 0) {
      tiles.push_back({1, 1, {{chart}}, {}});
    }
  }
  return tiles;
}

/// A stretch of a line in the surface's domain, in terms that the tiles on both sides agree on.
/// Each edge of the surface is a track with a single line. Two more tracks for each chart hold its
/// lines of constant v and of constant u.
struct Stretch {
  int track;
  double line;
  double from;
  double to;
};

int track_count(const PatchSurface& surface) {
  return surface.topology.edge_count() + 2 * surface.charts.count();
}

Stretch stretch_in_chart(const PatchSurface& surface, ChartId chart, int axis, double line,
                         double from, double to) {
  return {surface.topology.edge_count() + 2 * chart.index() + axis, line, from, to};
}

Stretch stretch_of_halfedge(const Topology& topology, HalfedgeId h, double from, double to) {
  const EdgeId e = topology.edge(h);
  if (topology.halfedge(e) == h) return {e.index(), 0, mirror_exact(from), mirror_exact(to)};
  return {e.index(), 0, 1 - from, 1 - to};
}

Stretch stretch_of(const PatchSurface& surface, const Tile& tile, const BorderStep& step) {
  const Rect rect = tile.piece ? surface.pieces[step.chart][*tile.piece].domain : Rect();
  const int side = step.chart_side;
  // Each side runs from the bound before its own to the bound after it.
  const std::array<double, 4> bounds{rect.v0, rect.u1, rect.v1, rect.u0};
  const double line = bounds[side];
  const double from = bounds[(side + 3) % 4];
  const double to = bounds[(side + 1) % 4];
  if (line != 0 && line != 1)
    return stretch_in_chart(surface, step.chart, side % 2, line, from, to);

  const Topology& topology = surface.topology;
  const FaceId f = surface.charts.face(step.chart);
  const IdRange<HalfedgeId> sides = topology.halfedges(f);
  if (sides.size() == 4) {
    return side < 2 ? stretch_of_halfedge(topology, sides[side], from, to)
                    : stretch_of_halfedge(topology, sides[side], 1 - from, 1 - to);
  }
  const IdRange<ChartId> charts = surface.charts.of(f);
  const int corner = step.chart.index() - charts[0].index();
  const int previous = (corner + sides.size() - 1) % sides.size();
  if (side == 0) return stretch_of_halfedge(topology, sides[corner], from / 2, to / 2);
  if (side == 3) return stretch_of_halfedge(topology, sides[previous], 1 - from / 2, 1 - to / 2);
  // A spoke of a polygon is the line u = 1 of one chart and the line v = 1 of the next.
  return stretch_in_chart(surface, charts[side == 1 ? corner : previous], 1, 1, from, to);
}

/// A point of a track at which some tile's stretch ends.
struct Stop {
  double line;
  double at;
  /// The first segment to claim the way from here to the next stop.
  int segment = -1;

  bool operator<(const Stop& other) const {
    return std::tie(line, at) < std::tie(other.line, other.at);
  }
  bool operator==(const Stop& other) const { return line == other.line && at == other.at; }
};

std::vector<std::vector<Stop>> stops_of_tracks(const PatchSurface& surface,
                                               const std::vector<Tile>& tiles) {
  std::vector<std::vector<Stop>> tracks(track_count(surface));
  for (const Tile& tile : tiles) {
    walk_border(tile, [&](const BorderStep& step) {
      const Stretch stretch = stretch_of(surface, tile, step);
      std::vector<Stop>& stops = tracks[stretch.track];
      if (stops.empty()) stops.reserve(8);
      stops.push_back({stretch.line, stretch.from});
      stops.push_back({stretch.line, stretch.to});
    });
  }
  parallel_blocks(static_cast<int>(tracks.size()), 1024, [&](int first, int last) {
    for (int track = first; track < last; ++track) sort_unique(tracks[track]);
  });
  return tracks;
}

/// The way from one stop to the next along a tile's border.
struct Segment {
  /// Four times the tile, plus its side.
  int side;
  /// The same way in the neighbouring tile, if there is one.
  int twin;
  /// Invalid within a face of the surface.
  EdgeId surface_edge;
  bool smooth;
  Continuity continuity;
  /// On the track.
  double from;
  double to;
  Eigen::Vector2d start_in_tile;
};

/// Counter-clockwise round one tile after the other.
std::vector<Segment> segments_of(const PatchSurface& surface, const std::vector<Tile>& tiles) {
  std::vector<std::vector<Stop>> tracks = stops_of_tracks(surface, tiles);
  std::vector<Segment> segments;
  segments.reserve(4 * tiles.size());
  for (int tile = 0; tile < static_cast<int>(tiles.size()); ++tile) {
    walk_border(tiles[tile], [&](const BorderStep& step) {
      const auto [track, line, from, to] = stretch_of(surface, tiles[tile], step);
      const EdgeId edge = track < surface.topology.edge_count() ? EdgeId(track) : EdgeId();
      const bool smooth = !edge.valid() || surface.joins[edge] != Join::sharp;
      const Continuity continuity =
          edge.valid() ? surface.continuity_across(edge)
                       : surface.continuity_within(surface.charts.face(step.chart));
      const int ahead = from < to ? 1 : -1;
      auto stop = std::lower_bound(tracks[track].begin(), tracks[track].end(), Stop{line, from});
      for (; stop->at != to; stop += ahead) {
        int& claim = std::min(stop, stop + ahead)->segment;
        const int twin = std::exchange(claim, static_cast<int>(segments.size()));
        if (twin >= 0) segments[twin].twin = claim;
        const double fraction = (stop->at - from) / (to - from);
        segments.push_back({4 * tile + step.side, twin, edge, smooth, continuity, stop->at,
                            stop[ahead].at,
                            step.from.cast<double>() + fraction * step.direction.cast<double>()});
      }
    });
  }
  return segments;
}

/// Whether a segment and the one before it are parts of one edge.
bool continues_edge(const std::vector<Segment>& segments, int index) {
  if (index == 0) return false;
  const Segment& before = segments[index - 1];
  const Segment& segment = segments[index];
  if (before.side != segment.side) return false;
  if (before.twin < 0 || segment.twin < 0) return before.twin == segment.twin;
  return before.smooth == segment.smooth && before.twin == segment.twin + 1 &&
         segments[before.twin].side == segments[segment.twin].side;
}

/// A vertex is a cycle of corners that follow one another across edges. So tiles that touch only at
/// a point, as between two holes, get a vertex each.
Topology topology_from_twins(const std::vector<int>& first_halfedges,
                             IdVector<HalfedgeId, HalfedgeId> twins) {
  const int tiles = static_cast<int>(first_halfedges.size()) - 1;
  DisjointSets corners(twins.count());
  for (int tile = 0; tile < tiles; ++tile) {
    for (int h = first_halfedges[tile]; h < first_halfedges[tile + 1]; ++h) {
      const int next = h + 1 < first_halfedges[tile + 1] ? h + 1 : first_halfedges[tile];
      if (twins[HalfedgeId(h)].valid()) corners.unite(next, twins[HalfedgeId(h)].index());
    }
  }
  std::vector<int> vertices(twins.count());
  int vertex_count = 0;
  for (int h = 0; h < twins.count(); ++h) {
    vertices[h] = corners.find(h) == h ? vertex_count++ : vertices[corners.find(h)];
  }
  FaceList faces;
  std::vector<int> loop;
  for (int tile = 0; tile < tiles; ++tile) {
    loop.assign(vertices.begin() + first_halfedges[tile],
                vertices.begin() + first_halfedges[tile + 1]);
    faces.add(loop);
  }
  return {std::move(faces), vertex_count, std::move(twins)};
}

/// Sets the borders and the topology, and returns each segment's half-edge.
std::vector<HalfedgeId> join_segments(const std::vector<Segment>& segments, FaceLayout& layout) {
  std::vector<HalfedgeId> halfedges(segments.size());
  std::vector<int> first_halfedges(layout.tiles.size() + 1, 0);
  for (int i = 0; i < static_cast<int>(segments.size()); ++i) {
    const Segment& segment = segments[i];
    if (!continues_edge(segments, i)) {
      layout.borders.add(
          {segment.start_in_tile, segment.smooth && segment.twin >= 0, segment.continuity});
    }
    layout.borders.back().continuity =
        std::min(layout.borders.back().continuity, segment.continuity);
    halfedges[i] = HalfedgeId(layout.borders.count() - 1);
    first_halfedges[segment.side / 4 + 1] = layout.borders.count();
  }
  IdVector<HalfedgeId, HalfedgeId> twins(layout.borders.size());
  for (std::size_t i = 0; i < segments.size(); ++i) {
    if (segments[i].twin >= 0) twins[halfedges[i]] = halfedges[segments[i].twin];
  }
  layout.topology = topology_from_twins(first_halfedges, std::move(twins));
  return halfedges;
}

void map_charts(const PatchSurface& surface, FaceLayout& layout) {
  layout.chart_tiles.assign(surface.charts.count(), {0, 0});
  for (const FaceId tile : layout.tiles.ids()) {
    const int first = tile.index() - layout.tiles[tile].piece.value_or(0);
    for (const PlacedChart& placed : layout.tiles[tile].charts) {
      layout.chart_tiles[placed.chart] = {first, tile.index() + 1};
    }
  }
}

void map_edges_and_vertices(const Topology& surface, const std::vector<Segment>& segments,
                            const std::vector<HalfedgeId>& halfedges, FaceLayout& layout) {
  layout.surface_vertices.resize(surface.vertex_count());
  for (int i = 0; i < static_cast<int>(segments.size()); ++i) {
    const Segment& segment = segments[i];
    if (!segment.surface_edge.valid()) continue;
    if (segment.twin < i) {
      layout.covers.push_back({segment.surface_edge, std::min(segment.from, segment.to),
                               layout.topology.edge(halfedges[i])});
    }
    if ((segment.from == 0 || segment.from == 1) && (i == 0 || halfedges[i] != halfedges[i - 1])) {
      const HalfedgeId h = surface.halfedge(segment.surface_edge);
      layout.surface_vertices[segment.from == 0 ? surface.from(h) : surface.to(h)] =
          layout.topology.from(halfedges[i]);
    }
  }
  std::sort(layout.covers.begin(), layout.covers.end(), [](const auto& a, const auto& b) {
    return std::tie(a.surface_edge, a.from) < std::tie(b.surface_edge, b.from);
  });
}

}  // namespace

double FaceLayout::straightness(FaceId tile, const std::vector<Point>& poles) const {
  // Of the kernel's tolerance. The rest is left for the faces on both sides.
  constexpr double line_share = 0.1;
  // Unevenness across a flat is a sign of as much along it, at both ends of a line and between.
  constexpr double flat_deviations = 4;
  const double uneven = flat_of(tile).valid() ? flats.all[flat_of(tile)].deviation : 0;
  return std::max(line_share * Precision(bounding_box(poles)).tolerance, flat_deviations * uneven);
}

FaceLayout lay_out_faces(const PatchSurface& surface, Layout layout, const Leeway& leeway) {
  FaceLayout result;
  if (layout == Layout::cad) result.flats = find_flats(surface, leeway);
  tiles_of(surface, layout, result.flats).swap(result.tiles);
  limits::shape_faces.check(count_faces(result.tiles, result.flats), "the shape");
  const std::vector<Segment> segments = segments_of(surface, result.tiles);
  const std::vector<HalfedgeId> halfedges = join_segments(segments, result);
  map_charts(surface, result);
  map_edges_and_vertices(surface.topology, segments, halfedges, result);
  return result;
}

int count_faces(const std::vector<Tile>& tiles, const Flats& flats) {
  std::size_t count = tiles.size();
  for (const Flat& flat : flats.all) count -= flat.charts.size() - 1;
  return static_cast<int>(count);
}

int count_faces(const PatchSurface& surface, Layout layout, const Leeway& leeway) {
  if (layout == Layout::cad) {
    const Flats flats = find_flats(surface, leeway);
    return count_faces(cad_tiles(surface, flats), flats);
  }
  if (layout == Layout::bezier) return surface.piece_count();
  if (layout == Layout::packed) return static_cast<int>(packed_tiles(surface).size());
  return static_cast<int>(std::count_if(surface.pieces.begin(), surface.pieces.end(),
                                        [](const auto& pieces) { return !pieces.empty(); }));
}

std::vector<FaceId> tiles_over(const PatchSurface& surface, const FaceLayout& layout,
                               const std::vector<FaceId>& surface_faces) {
  std::vector<FaceId> tiles;
  for (const FaceId f : surface_faces) {
    for (const ChartId chart : surface.charts.of(f)) {
      for (const FaceId tile : layout.chart_tiles[chart]) tiles.push_back(tile);
    }
  }
  sort_unique(tiles);
  return tiles;
}

std::vector<FaceId> faces_under(const PatchSurface& surface, const Tile& tile) {
  std::vector<FaceId> faces;
  faces.reserve(tile.charts.size());
  for (const PlacedChart& placed : tile.charts) faces.push_back(surface.charts.face(placed.chart));
  sort_unique(faces);
  return faces;
}

std::vector<EdgeId> edges_over(const FaceLayout& layout, EdgeId surface_edge) {
  auto cover = std::partition_point(layout.covers.begin(), layout.covers.end(),
                                    [&](const auto& c) { return c.surface_edge < surface_edge; });
  std::vector<EdgeId> edges;
  for (; cover != layout.covers.end() && cover->surface_edge == surface_edge; ++cover) {
    edges.push_back(cover->edge);
  }
  return edges;
}

}  // namespace fairshell
