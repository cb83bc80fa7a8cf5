// Edges that one B-spline cannot span are cut. Wherever the quads round a vertex would then not fit
// a rectangle, a cut is continued straight ahead until it meets another. The regions that remain
// are laid out as grids, and halved while they touch themselves or would have too many spans.
#include "fairshell/layout/packing.hpp"

#include <set>
#include <tuple>
#include <unordered_map>
#include <unordered_set>

#include "fairshell/support/sorted.hpp"

namespace fairshell {
namespace {

/// The edges that no tile spans.
using Cuts = IdVector<EdgeId, bool>;

Cuts forced_cuts(const PatchSurface& surface, const Flats& flats) {
  const Topology& topology = surface.topology;
  const auto packs = [&](HalfedgeId h) {
    return h.valid() && topology.side_count(topology.face(h)) == 4 &&
           !surface.is_hole(topology.face(h)) &&
           !flats.of(surface.charts.of(topology.face(h))[0]).valid();
  };
  Cuts cuts;
  for (const EdgeId e : topology.edges()) {
    const HalfedgeId h = topology.halfedge(e);
    cuts.add(surface.joins[e] != Join::parametric || !packs(h) || !packs(topology.twin(h)));
  }
  return cuts;
}

/// Round a vertex, a rectangle holds one quad, two, or all of four. Lists the edges to cut so that
/// this holds. Where a single cut arrives, that is the edge straight ahead.
void list_needed_cuts(const Topology& topology, const Cuts& cuts, VertexId v,
                      std::vector<HalfedgeId>& needed) {
  HalfedgeId first = topology.halfedge(v);
  for (const HalfedgeId h : topology.fan(v)) {
    if (!cuts[topology.edge(h)]) continue;
    first = h;
    break;
  }
  if (!cuts[topology.edge(first)]) {
    if (topology.face_count(v) == 4) return;
    needed.push_back(first);
  }
  int quads = 0;
  for (const HalfedgeId h : Topology::Fan(topology, first)) {
    if (cuts[topology.edge(h)]) quads = 0;
    if (quads == 2) needed.push_back(h);
    quads = quads % 2 + 1;
  }
}

/// All motorcycles advance one edge in each round, and stop where they meet a track.
Cuts motorcycle_graph(const Topology& topology, Cuts cuts) {
  std::vector<HalfedgeId> moves;
  for (const VertexId v : topology.vertices()) list_needed_cuts(topology, cuts, v, moves);
  while (!moves.empty()) {
    for (const HalfedgeId h : moves) cuts[topology.edge(h)] = true;
    std::vector<HalfedgeId> next;
    for (const HalfedgeId h : moves) list_needed_cuts(topology, cuts, topology.to(h), next);
    sort_unique(next);
    moves = std::move(next);
  }
  return cuts;
}

/// A cut that runs straight on until it meets another.
struct StraightCut {
  std::vector<HalfedgeId> way;
  /// Whether it ends where a cut is needed in the opposite direction, and so serves both ends.
  bool is_chord = false;
};

StraightCut cut_straight_on(const Topology& topology, const Cuts& cuts, HalfedgeId first) {
  const auto is_free = [&](VertexId v) {
    bool free = topology.face_count(v) == 4;
    for (const HalfedgeId h : topology.fan(v)) free = free && !cuts[topology.edge(h)];
    return free;
  };
  StraightCut cut{{first}};
  std::unordered_set<int> passed{topology.from(first).index()};
  for (HalfedgeId h = first;
       is_free(topology.to(h)) && passed.insert(topology.to(h).index()).second;) {
    h = topology.next(topology.twin(topology.next(h)));
    cut.way.push_back(h);
  }
  std::vector<HalfedgeId> needed;
  list_needed_cuts(topology, cuts, topology.to(cut.way.back()), needed);
  cut.is_chord = std::count(needed.begin(), needed.end(), topology.twin(cut.way.back())) > 0;
  return cut;
}

/// Every cut makes one more block, so the chords come first, as in the least partition of a
/// rectilinear polygon. Short cuts come before long ones, which they stop from running side by
/// side.
Cuts chords_first(const Topology& topology, Cuts cuts) {
  using Rank = std::tuple<bool, std::size_t, HalfedgeId>;
  const auto rank_of = [](const StraightCut& cut) {
    return Rank(!cut.is_chord, cut.way.size(), cut.way[0]);
  };
  std::vector<HalfedgeId> needed;
  for (const VertexId v : topology.vertices()) list_needed_cuts(topology, cuts, v, needed);
  std::set<Rank> queue;
  for (const HalfedgeId h : needed) queue.insert(rank_of(cut_straight_on(topology, cuts, h)));
  while (!queue.empty()) {
    const auto [was_no_chord, length, first] = *queue.begin();
    queue.erase(queue.begin());
    needed.clear();
    list_needed_cuts(topology, cuts, topology.from(first), needed);
    if (std::count(needed.begin(), needed.end(), first) == 0) continue;
    const StraightCut cut = cut_straight_on(topology, cuts, first);
    if (!was_no_chord && !cut.is_chord) {
      queue.insert(rank_of(cut));
      continue;
    }
    for (const HalfedgeId h : cut.way) cuts[topology.edge(h)] = true;
  }
  // A cut that ends at a reflex corner may change which cut is needed there.
  return motorcycle_graph(topology, std::move(cuts));
}

/// Lays out the regions between the cuts, each a rectangle, a cylinder or a torus, as grids. A quad
/// in a grid is known by its lower side.
class RegionWalker {
 public:
  RegionWalker(const PatchSurface& surface, Cuts cuts)
      : surface_(surface),
        topology_(surface.topology),
        cuts_(std::move(cuts)),
        taken_(topology_.face_count(), false) {}

  bool is_taken(FaceId f) const { return taken_[f]; }

  Tile take_region(FaceId quad) {
    Tile tile{0, 0, {}, {}};
    const HalfedgeId corner = farthest(farthest(topology_.halfedges(quad)[0], left), down);
    for (HalfedgeId start = corner; is_free(start); start = neighbour(start, up), ++tile.rows) {
      for (HalfedgeId h = start; is_free(h); h = neighbour(h, right)) {
        taken_[topology_.face(h)] = true;
        tile.charts.push_back(
            {surface_.charts.of(topology_.face(h))[0], (4 - topology_.side(h)) % 4});
      }
    }
    tile.columns = static_cast<int>(tile.charts.size()) / tile.rows;
    return tile;
  }

 private:
  enum Direction { down, right, up, left };

  bool is_free(HalfedgeId h) const { return h.valid() && !taken_[topology_.face(h)]; }

  HalfedgeId turned(HalfedgeId h, int turns) const {
    return topology_.halfedges(topology_.face(h))[(topology_.side(h) + turns) % 4];
  }

  /// Invalid beyond a cut.
  HalfedgeId neighbour(HalfedgeId h, Direction direction) const {
    const HalfedgeId exit = turned(h, direction);
    return cuts_[topology_.edge(exit)] ? HalfedgeId() : turned(topology_.twin(exit), 6 - direction);
  }

  /// The last quad before a cut, or the start if the way leads back to it.
  HalfedgeId farthest(HalfedgeId start, Direction direction) const {
    for (HalfedgeId h = start;;) {
      const HalfedgeId next = neighbour(h, direction);
      if (!next.valid()) return h;
      if (next == start) return start;
      h = next;
    }
  }

  const PatchSurface& surface_;
  const Topology& topology_;
  Cuts cuts_;
  IdVector<FaceId, bool> taken_;
};

/// A line of the grid along which a tile is cut in two.
struct GridCut {
  int axis;
  int at;
};

/// Halfway between two points of the grid, if a line of the grid fits between them.
std::optional<GridCut> cut_between(const Eigen::Vector2i& a, const Eigen::Vector2i& b) {
  int axis = 0;
  if ((a - b).cwiseAbs().maxCoeff(&axis) < 2) return {};
  return GridCut{axis, (a[axis] + b[axis]) / 2};
}

std::optional<GridCut> cut_for_contact(const PatchSurface& surface, const Tile& tile) {
  std::unordered_map<int, Eigen::Vector2i> places;
  std::optional<GridCut> cut;
  walk_border(tile, [&](const BorderStep& step) {
    const VertexId v = surface.topology.vertices(surface.charts.face(step.chart))[step.chart_side];
    const auto [earlier, is_new] = places.emplace(v.index(), step.from);
    if (!is_new && !cut) cut = cut_between(earlier->second, step.from);
  });
  return cut;
}

/// Every knot runs through the whole tile, so small pieces scattered along a diagonal would make
/// far more spans than there are pieces.
std::optional<GridCut> cut_for_size(const PatchSurface& surface, const Tile& tile) {
  constexpr std::size_t spans_per_piece = 8;
  constexpr std::size_t harmless_spans = 4096;
  const std::vector<TilePiece> pieces = pieces_of(surface, tile);
  const std::size_t spans = (breaks_of(pieces, 0).size() - 1) * (breaks_of(pieces, 1).size() - 1);
  if (spans <= harmless_spans + spans_per_piece * pieces.size()) return {};
  return cut_between({0, 0}, {tile.columns, tile.rows});
}

Tile part_of(const Tile& tile, const Eigen::Vector2i& from, const Eigen::Vector2i& to) {
  Tile part{to.x() - from.x(), to.y() - from.y(), {}, {}};
  for (int row = from.y(); row < to.y(); ++row) {
    for (int column = from.x(); column < to.x(); ++column) {
      part.charts.push_back(tile.at(column, row));
    }
  }
  return part;
}

void add_in_parts(const PatchSurface& surface, Tile tile, std::vector<Tile>& tiles) {
  std::optional<GridCut> cut;
  if (tile.charts.size() > 1) {
    cut = cut_for_contact(surface, tile);
    if (!cut) cut = cut_for_size(surface, tile);
  }
  if (!cut) return tiles.push_back(std::move(tile));

  const Eigen::Vector2i size(tile.columns, tile.rows);
  Eigen::Vector2i first_end = size;
  Eigen::Vector2i second_start(0, 0);
  first_end[cut->axis] = second_start[cut->axis] = cut->at;
  add_in_parts(surface, part_of(tile, {0, 0}, first_end), tiles);
  add_in_parts(surface, part_of(tile, second_start, size), tiles);
}

std::vector<Tile> tiles_between(const PatchSurface& surface, Cuts cuts) {
  RegionWalker walker(surface, std::move(cuts));
  std::vector<Tile> tiles;
  for (const FaceId f : surface.topology.faces()) {
    if (surface.is_hole(f) || walker.is_taken(f)) continue;
    if (surface.topology.side_count(f) == 4) {
      add_in_parts(surface, walker.take_region(f), tiles);
    } else {
      for (const ChartId chart : surface.charts.of(f)) tiles.push_back({1, 1, {{chart}}, {}});
    }
  }
  return tiles;
}

/// Their number, and then the length of their sides, which is greater if they are thin.
std::pair<std::size_t, int> cost_of(const std::vector<Tile>& tiles) {
  int sides = 0;
  for (const Tile& tile : tiles) sides += tile.columns + tile.rows;
  return {tiles.size(), sides};
}

}  // namespace

std::vector<Tile> packed_tiles(const PatchSurface& surface) {
  return tiles_between(surface, motorcycle_graph(surface.topology, forced_cuts(surface, {})));
}

// Neither order of the cuts is always the better.
std::vector<Tile> cad_tiles(const PatchSurface& surface, const Flats& flats) {
  const Cuts forced = forced_cuts(surface, flats);
  std::vector<Tile> together = tiles_between(surface, motorcycle_graph(surface.topology, forced));
  std::vector<Tile> in_turn = tiles_between(surface, chords_first(surface.topology, forced));
  return cost_of(in_turn) < cost_of(together) ? std::move(in_turn) : std::move(together);
}

}  // namespace fairshell
