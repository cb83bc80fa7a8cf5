// Edges within a flat are dropped, and the half-edges that remain are followed round each face. A
// vertex is then dropped if only two edges are left at it and they are one curve: parts of the same
// side of a curved tile, or borders of a flat that go on smoothly, both straight or both not.
#include "fairshell/layout/outlines.hpp"

#include <algorithm>
#include <numeric>

#include "fairshell/layout/arcs.hpp"

namespace fairshell {
namespace {

using HalfedgeLoop = std::vector<HalfedgeId>;

IdVector<FaceId, FaceId> first_tiles_of_faces(const FaceLayout& layout) {
  IdVector<FlatId, FaceId> first_tiles(layout.flats.all.size());
  IdVector<FaceId, FaceId> faces;
  for (const FaceId tile : layout.tiles.ids()) {
    const FlatId flat = layout.flat_of(tile);
    if (flat.valid() && !first_tiles[flat].valid()) first_tiles[flat] = tile;
    faces.add(flat.valid() ? first_tiles[flat] : tile);
  }
  return faces;
}

/// Ordered by their faces.
std::vector<HalfedgeLoop> loops_round_faces(const FaceLayout& layout,
                                            const IdVector<FaceId, FaceId>& faces) {
  const Topology& topology = layout.topology;
  const auto face_of = [&](HalfedgeId h) { return faces[topology.face(h)]; };
  const auto is_within_flat = [&](HalfedgeId h) {
    return layout.flat_of(topology.face(h)).valid() && topology.twin(h).valid() &&
           face_of(topology.twin(h)) == face_of(h);
  };
  std::vector<HalfedgeLoop> loops;
  IdVector<HalfedgeId, bool> followed(topology.halfedge_count(), false);
  for (HalfedgeId h : topology.halfedges()) {
    if (followed[h] || is_within_flat(h)) continue;
    HalfedgeLoop& loop = loops.emplace_back();
    while (!followed[h]) {
      followed[h] = true;
      loop.push_back(h);
      h = topology.next(h);
      while (is_within_flat(h)) h = topology.next(topology.twin(h));
    }
  }
  std::vector<int> order(loops.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](int a, int b) {
    return std::pair(face_of(loops[a][0]), a) < std::pair(face_of(loops[b][0]), b);
  });
  std::vector<HalfedgeLoop> sorted;
  sorted.reserve(loops.size());
  for (const int index : order) sorted.push_back(std::move(loops[index]));
  return sorted;
}

/// Whether two borders of a flat that follow one another are one curve.
bool flat_border_goes_on(const PatchSurface& surface, const FaceLayout& layout, HalfedgeId before,
                         HalfedgeId after) {
  const std::vector<Arc> ending = arcs_along(surface, layout, before);
  const std::vector<Arc> starting = arcs_along(surface, layout, after);
  std::vector<Point> poles = joined_arcs(ending).poles;
  const std::vector<Point> later_poles = joined_arcs(starting).poles;
  const double tolerance = layout.straightness(layout.topology.face(before), poles);
  const bool straight = is_straight(poles, tolerance);
  if (straight != is_straight(later_poles, tolerance)) return false;
  if (!straight) return meet_smoothly(ending.back(), starting.front());
  poles.insert(poles.end(), later_poles.begin(), later_poles.end());
  return is_straight(poles, tolerance);
}

/// The vertices that stay.
IdVector<VertexId, bool> corners_of(const PatchSurface& surface, const FaceLayout& layout,
                                    const std::vector<HalfedgeLoop>& loops) {
  const Topology& topology = layout.topology;
  IdVector<VertexId, int> edge_counts(topology.vertex_count(), 0);
  for (const HalfedgeLoop& loop : loops) {
    for (const HalfedgeId h : loop) {
      ++edge_counts[topology.from(h)];
      if (!topology.twin(h).valid()) ++edge_counts[topology.to(h)];
    }
  }
  const auto is_curved = [&](HalfedgeId h) {
    return h.valid() && !layout.flat_of(topology.face(h)).valid();
  };
  const auto goes_on = [&](HalfedgeId before, HalfedgeId after) {
    if (edge_counts[topology.from(after)] != 2) return false;
    if (layout.borders[before].smooth != layout.borders[after].smooth) return false;
    if (is_curved(after)) {
      return (layout.to(before) - layout.from(before)).dot(layout.to(after) - layout.from(after)) >
             0;
    }
    // A curved neighbour decides when its own loop is followed.
    return is_curved(topology.twin(after)) || flat_border_goes_on(surface, layout, before, after);
  };

  IdVector<VertexId, bool> corners(topology.vertex_count(), false);
  for (const HalfedgeLoop& loop : loops) {
    HalfedgeId before = loop.back();
    for (const HalfedgeId after : loop) {
      if (!goes_on(before, after)) corners[topology.from(after)] = true;
      before = after;
    }
  }
  // A closed edge needs a vertex too.
  const auto starts_at_corner = [&](HalfedgeId h) -> bool { return corners[topology.from(h)]; };
  for (const HalfedgeLoop& loop : loops) {
    if (std::none_of(loop.begin(), loop.end(), starts_at_corner)) {
      corners[topology.from(loop[0])] = true;
    }
  }
  return corners;
}

}  // namespace

Outlines::Outlines(const PatchSurface& surface, const FaceLayout& layout) : layout_(layout) {
  if (layout.flats.all.empty()) return;
  merged_ = Merged();
  merged_->faces = first_tiles_of_faces(layout);
  const std::vector<HalfedgeLoop> loops = loops_round_faces(layout, merged_->faces);
  join_runs(loops, corners_of(surface, layout, loops));

  std::vector<int>& first_wires = merged_->first_wires;
  first_wires.assign(layout.tiles.size() + 1, 0);
  for (const HalfedgeLoop& loop : loops)
    ++first_wires[face(layout.topology.face(loop[0])).index() + 1];
  std::partial_sum(first_wires.begin(), first_wires.end(), first_wires.begin());
}

void Outlines::join_runs(const std::vector<HalfedgeLoop>& loops,
                         const IdVector<VertexId, bool>& corners) {
  const Topology& topology = layout_.topology;
  Merged& merged = *merged_;
  int vertex_count = 0;
  for (const VertexId v : topology.vertices()) {
    merged.vertices.add(corners[v] ? VertexId(vertex_count++) : VertexId());
  }

  const auto starts_at_corner = [&](HalfedgeId h) -> bool { return corners[topology.from(h)]; };
  FaceList wires;
  IdVector<HalfedgeId, HalfedgeId> run_of(topology.halfedge_count());
  for (HalfedgeLoop loop : loops) {
    std::rotate(loop.begin(), std::find_if(loop.begin(), loop.end(), starts_at_corner), loop.end());
    std::vector<VertexId> wire;
    for (const HalfedgeId h : loop) {
      if (starts_at_corner(h)) {
        wire.push_back(merged.vertices[topology.from(h)]);
        merged.runs.emplace_back();
      }
      merged.runs.back().push_back(h);
      run_of[h] = HalfedgeId(merged.runs.count() - 1);
    }
    wires.add(wire);
  }

  IdVector<HalfedgeId, HalfedgeId> twins;
  for (const std::vector<HalfedgeId>& run : merged.runs) {
    const HalfedgeId twin = topology.twin(run.front());
    twins.add(twin.valid() ? run_of[twin] : HalfedgeId());
  }
  merged.wires = Topology(std::move(wires), vertex_count, std::move(twins));
  for (const EdgeId e : topology.edges()) {
    const HalfedgeId run = run_of[topology.halfedge(e)];
    merged.edges.add(run.valid() ? merged.wires.edge(run) : EdgeId());
  }
}

IdRange<FaceId> Outlines::wires_of(FaceId face) const {
  if (!merged_) return {face.index(), face.index() + 1};
  return {merged_->first_wires[face.index()], merged_->first_wires[face.index() + 1]};
}

std::vector<HalfedgeId> Outlines::run(HalfedgeId h) const {
  return merged_ ? merged_->runs[h] : std::vector<HalfedgeId>{h};
}

Continuity Outlines::continuity(HalfedgeId h) const {
  if (!merged_) return layout_.borders[h].continuity;
  Continuity least = Continuity::g2;
  for (const HalfedgeId part : merged_->runs[h])
    least = std::min(least, layout_.borders[part].continuity);
  return least;
}

bool Outlines::has_same_runs(const Outlines& other) const {
  if (!merged_ || !other.merged_) return !merged_ && !other.merged_;
  return merged_->runs == other.merged_->runs;
}

}  // namespace fairshell
