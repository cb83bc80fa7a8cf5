// Edges that look sharp one by one are joined into chains. Those are continued straight on while
// they fade, and short ones are dropped. To miss an edge is safe: the fit then rounds it within the
// tolerance.
#include "fairshell/remesh/features.hpp"

#include <algorithm>
#include <map>

#include "fairshell/remesh/bends.hpp"
#include "fairshell/support/disjoint_sets.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/sorted.hpp"

namespace fairshell::remesh {
namespace {

/// The limit surface folds where a sharper crease ends within a few quads.
constexpr double sharpest_fading_chain = radians(100);
/// A chain that turns by more than this at a vertex has a corner there.
constexpr double corner_turn = radians(38);

// In tolerances:
constexpr double narrowest_region = 3;
/// A narrow strip of planar facets is meant, as a chamfer is.
constexpr double narrowest_planar_region = 1;
constexpr double shortest_branch = 20;
constexpr double shortest_abrupt_chain = 250;
constexpr double shortest_lone_chain = 80;
/// A network with less length than this for each corner is the roughness of a scan.
constexpr double least_length_per_corner = 8;

/// Of a network's length, the share that must stand out.
constexpr double least_crisp_share = 0.75;

/// While edges are only candidates, they are marked as cuts.
constexpr Line candidate = Line::cut;

struct LineEnd {
  VertexId neighbour;
  HalfedgeId halfedge;
};

std::vector<LineEnd> lines_at(const TriangleMesh& mesh, VertexId v) {
  std::vector<LineEnd> ends;
  mesh.for_each_neighbour(v, [&](VertexId w, HalfedgeId h) {
    if (mesh.is_line(h)) ends.push_back({w, h});
  });
  return ends;
}

/// Calls visit(from, step) for each edge from `v` on, until it returns false or the chain branches,
/// ends or closes. Returns the last vertex reached.
template <class Visit>
VertexId follow_chain(const TriangleMesh& mesh, VertexId v, LineEnd step, const Visit& visit) {
  const VertexId first = v;
  while (visit(v, step) && step.neighbour != first) {
    const std::vector<LineEnd> ends = lines_at(mesh, step.neighbour);
    if (ends.size() != 2) break;
    const bool came_by_first =
        ends[0].halfedge == step.halfedge || mesh.twin(ends[0].halfedge) == step.halfedge;
    v = step.neighbour;
    step = ends[came_by_first ? 1 : 0];
  }
  return step.neighbour;
}

void continue_fading_chain(TriangleMesh& mesh, VertexId v) {
  for (std::vector<LineEnd> ends; (ends = lines_at(mesh, v)).size() == 1;) {
    const Point& before = mesh.points[ends[0].neighbour];
    const double bend = mesh.bend(ends[0].halfedge);
    LineEnd best;
    double straightest = radians(25);
    mesh.for_each_neighbour(v, [&](VertexId w, HalfedgeId h) {
      if (mesh.is_line(h) || std::copysign(1.0, bend) * mesh.bend(h) < fading_bend) return;
      const double turn = turn_between(before, mesh.points[v], mesh.points[w]);
      if (turn >= straightest) return;
      straightest = turn;
      best = {w, h};
    });
    if (!best.halfedge.valid()) return;
    mesh.set_line(best.halfedge, candidate);
    v = best.neighbour;
  }
}

/// Joins a free end to the nearest other chain within a few tolerances, by the shortest way.
void bridge_gap(TriangleMesh& mesh, VertexId end, double tolerance) {
  const std::vector<LineEnd> own = lines_at(mesh, end);
  if (own.size() != 1) return;
  const double reach = viewing_distance * tolerance;
  // The way by which each vertex was reached. Those of the end's own chain are barred.
  std::map<VertexId, LineEnd> reached{{end, {}}};
  double length = 0;
  follow_chain(mesh, end, own[0], [&](VertexId, LineEnd step) {
    reached[step.neighbour] = {};
    return (length += mesh.along(step.halfedge).norm()) < 2 * reach;
  });
  if (length < reach) return;
  std::multimap<double, std::pair<VertexId, LineEnd>> queue;
  const auto go_on_from = [&](VertexId v, double distance) {
    mesh.for_each_neighbour(v, [&](VertexId w, HalfedgeId h) {
      const double further = distance + mesh.along(h).norm();
      if (further <= reach) queue.insert({further, {w, {v, h}}});
    });
  };
  for (go_on_from(end, 0); !queue.empty(); queue.erase(queue.begin())) {
    const auto [v, way] = queue.begin()->second;
    if (!reached.emplace(v, way).second) continue;
    if (lines_at(mesh, v).empty()) {
      go_on_from(v, queue.begin()->first);
      continue;
    }
    for (VertexId w = v; w != end; w = reached[w].neighbour)
      mesh.set_line(reached[w].halfedge, candidate);
    return;
  }
}

/// Exporters leave slivers along sharp edges, with a strong bend on each side. Each region that is
/// too thin to matter joins the neighbour with which it shares most.
bool absorb_slivers(TriangleMesh& mesh, const Flats& planar, double tolerance) {
  DisjointSets regions(mesh.faces().size());
  for (const HalfedgeId h : mesh.halfedges.ids()) {
    if (!mesh.is_line(h)) regions.unite(mesh.face(h).index(), mesh.face(mesh.twin(h)).index());
  }
  const auto region = [&](HalfedgeId h) { return regions.find(mesh.face(h).index()); };
  // The area, less that of a strip of the least width along the border.
  std::vector<double> excess(mesh.faces().size(), 0.0);
  std::map<std::pair<int, int>, std::vector<HalfedgeId>> borders;
  for (const HalfedgeId h : mesh.halfedges.ids()) {
    excess[region(h)] += mesh.area_vector(mesh.face(h)).norm() / 3;
    if (!mesh.is_line(h)) continue;
    const bool is_planar = planar.all[planar.of_face[mesh.face(h)]].triangles >= 2;
    const double width = (is_planar ? narrowest_planar_region : narrowest_region) * tolerance;
    excess[region(h)] -= width * mesh.along(h).norm() / 2;
    if (mesh.halfedges[h].line == candidate && region(h) != region(mesh.twin(h))) {
      borders[{region(h), region(mesh.twin(h))}].push_back(h);
    }
  }
  std::vector<std::pair<double, std::pair<int, int>>> longest_first;
  for (const auto& [pair, edges] : borders) {
    double length = 0;
    for (const HalfedgeId h : edges) length += mesh.along(h).norm();
    if (excess[pair.first] < 0) longest_first.emplace_back(-length, pair);
  }
  std::sort(longest_first.begin(), longest_first.end());
  for (const auto& [length, pair] : longest_first) {
    if (excess[pair.first] >= 0) continue;
    for (const HalfedgeId h : borders[pair]) mesh.set_line(h, Line::none);
    excess[pair.first] = excess[pair.second] = 0;
  }
  return !longest_first.empty();
}

/// Of the chains with a free end, drops those that are short, that zigzag, or that break off
/// without fading, as the ridges of a scan do.
bool drop_loose_chains(TriangleMesh& mesh, double tolerance) {
  constexpr double most_share_of_kinks = 0.2;
  bool dropped = false;
  for (const VertexId v : mesh.vertices()) {
    const std::vector<LineEnd> ends = lines_at(mesh, v);
    if (ends.size() != 1 || mesh.is_feature(ends[0].halfedge)) continue;
    std::vector<HalfedgeId> chain;
    double length = 0;
    double kinks = 0;
    double sharpest = 0;
    Vector heading = Vector::Zero();
    const VertexId last = follow_chain(mesh, v, ends[0], [&](VertexId from, LineEnd step) {
      const Vector edge = mesh.points[step.neighbour] - mesh.points[from];
      if (!chain.empty() && angle_between(heading, edge) > corner_turn) ++kinks;
      heading = edge;
      if (!mesh.is_feature(step.halfedge))
        sharpest = std::max(sharpest, std::abs(mesh.bend(step.halfedge)));
      length += edge.norm();
      chain.push_back(step.halfedge);
      return true;
    });
    const double least = lines_at(mesh, last).size() == 1 ? shortest_lone_chain : shortest_branch;
    const double edges = static_cast<double>(chain.size());
    const bool fades =
        length >= shortest_abrupt_chain * tolerance ||
        (sharpest < sharpest_fading_chain && std::abs(mesh.bend(chain.front())) < 2 * fading_bend);
    if (fades && length >= least * tolerance && kinks <= most_share_of_kinks * edges) continue;
    for (const HalfedgeId h : chain) {
      if (mesh.is_feature(h)) continue;
      mesh.set_line(h, Line::none);
      dropped = true;
    }
  }
  return dropped;
}

bool turns_or_branches(const TriangleMesh& mesh, VertexId v) {
  const std::vector<LineEnd> ends = lines_at(mesh, v);
  return ends.size() > 2 ||
         (ends.size() == 2 && turn_between(mesh.points[ends[0].neighbour], mesh.points[v],
                                           mesh.points[ends[1].neighbour]) > corner_turn);
}

void drop_rough_networks(TriangleMesh& mesh, const std::vector<HalfedgeId>& lone,
                         double tolerance) {
  DisjointSets networks(mesh.points.count());
  std::vector<HalfedgeId> edges;
  for (const HalfedgeId h : mesh.halfedges.ids()) {
    if (!mesh.stands_for_edge(h) || mesh.halfedges[h].line != candidate) continue;
    edges.push_back(h);
    networks.unite(mesh.from(h).index(), mesh.to(h).index());
  }
  std::vector<double> lengths(mesh.points.size(), 0.0);
  std::vector<int> corners(mesh.points.size(), 0);
  std::vector<double> crisp_lengths(mesh.points.size(), 0.0);
  for (const HalfedgeId h : edges) {
    const int network = networks.find(mesh.from(h).index());
    lengths[network] += mesh.along(h).norm();
    if (stands_out(mesh, h) || sorted_contains(lone, h))
      crisp_lengths[network] += mesh.along(h).norm();
  }
  for (const VertexId v : mesh.vertices()) {
    if (lines_at(mesh, v).size() == 1 || turns_or_branches(mesh, v))
      ++corners[networks.find(v.index())];
  }
  for (const HalfedgeId h : edges) {
    const int network = networks.find(mesh.from(h).index());
    // A loop without corners is the rim of a bore or a pin, however small.
    const double least =
        corners[network] == 0
            ? 0
            : std::max(shortest_branch, least_length_per_corner * corners[network]);
    const bool stays = lengths[network] >= least * tolerance &&
                       crisp_lengths[network] >= least_crisp_share * lengths[network];
    mesh.set_line(h, stays ? Line::feature : Line::none);
  }
}

/// Completes the chains, and makes features of those that look meant.
void settle_candidates(TriangleMesh& mesh, const Flats& regions, double tolerance,
                       const std::vector<HalfedgeId>& lone = {}) {
  while (absorb_slivers(mesh, regions, tolerance)) {
  }
  for (const VertexId v : mesh.vertices()) continue_fading_chain(mesh, v);
  for (const VertexId v : mesh.vertices()) bridge_gap(mesh, v, tolerance);
  for (bool changed = true; changed;) {
    changed = absorb_slivers(mesh, regions, tolerance) || drop_loose_chains(mesh, tolerance);
  }
  drop_rough_networks(mesh, lone, tolerance);
}

void find_strong_edges(TriangleMesh& mesh, const Flats& regions, double tolerance) {
  for (const HalfedgeId h : bent_edges(mesh)) {
    if (is_between_wide_planes(mesh, h, regions, tolerance) || is_strong(mesh, h, tolerance))
      mesh.set_line(h, candidate);
  }
  settle_candidates(mesh, regions, tolerance);
}

/// The rims of shallow chamfers and domes. An edge between planes that was dropped for its free
/// ends may join them, as on a nut.
void find_lone_bends(TriangleMesh& mesh, const Flats& regions, double tolerance) {
  std::vector<HalfedgeId> between_planes;
  std::vector<HalfedgeId> lone;
  for (const HalfedgeId h : bent_edges(mesh)) {
    if (is_between_wide_planes(mesh, h, regions, tolerance)) {
      between_planes.push_back(h);
    } else if (is_lone(mesh, h, regions, tolerance)) {
      lone.push_back(h);
    }
  }
  if (lone.empty()) return;
  for (const HalfedgeId h : between_planes) mesh.set_line(h, candidate);
  for (const HalfedgeId h : lone) mesh.set_line(h, candidate);
  settle_candidates(mesh, regions, tolerance, lone);
}

/// A slight bend beside a planar face is meant if it runs from one corner to another, as round the
/// triangle in which three chamfers meet. The facets of a round end where its rims run on.
void join_corners(TriangleMesh& mesh, const Flats& regions, double tolerance) {
  const auto region = [&](HalfedgeId h) { return regions.all[regions.of_face[mesh.face(h)]]; };
  std::vector<HalfedgeId> joins;
  for (const HalfedgeId h : mesh.halfedges.ids()) {
    if (mesh.is_line(h) || std::abs(mesh.bend(h)) < fading_bend || region(h).triangles < 2)
      continue;
    const double width = std::min(region(h).width(), region(mesh.twin(h)).width());
    if (width >= narrowest_planar_region * tolerance && turns_or_branches(mesh, mesh.from(h)) &&
        turns_or_branches(mesh, mesh.to(h)))
      joins.push_back(h);
  }
  for (const HalfedgeId h : joins) mesh.set_line(h, Line::feature);
}

/// The point that lies this far along the chain, or its end.
Point along_chain(const TriangleMesh& mesh, VertexId v, LineEnd first, double distance) {
  Point reached = mesh.points[v];
  follow_chain(mesh, v, first, [&](VertexId from, LineEnd step) {
    const Vector edge = mesh.points[step.neighbour] - mesh.points[from];
    reached = mesh.points[from] + std::min(1.0, distance / edge.norm()) * edge;
    distance -= edge.norm();
    return distance > 0;
  });
  return reached;
}

bool has_corner_within(const TriangleMesh& mesh, VertexId v, double distance) {
  bool found = false;
  for (const LineEnd& first : lines_at(mesh, v)) {
    double left = distance;
    follow_chain(mesh, v, first, [&](VertexId, LineEnd step) {
      left -= mesh.along(step.halfedge).norm();
      found = found || (left > 0 && mesh.kinds[step.neighbour] == VertexKind::corner);
      return left > 0;
    });
  }
  return found;
}

}  // namespace

void find_sharp_edges(TriangleMesh& mesh, const Flats& regions, double tolerance) {
  find_strong_edges(mesh, regions, tolerance);
  // These come second, so that they cannot make a network of surer edges look rough.
  find_lone_bends(mesh, regions, tolerance);
  join_corners(mesh, regions, tolerance);
}

void find_corners(TriangleMesh& mesh, double tolerance) {
  const double reach = viewing_distance * tolerance;
  std::vector<std::pair<double, VertexId>> sharpest_first;
  for (const VertexId v : mesh.vertices()) {
    const std::vector<LineEnd> ends = lines_at(mesh, v);
    mesh.kinds[v] = VertexKind::smooth;
    if (ends.empty()) continue;
    mesh.kinds[v] = ends.size() == 2 ? VertexKind::on_feature : VertexKind::corner;
    if (ends.size() != 2) continue;
    const auto turn_within = [&](double distance) {
      return turn_between(along_chain(mesh, v, ends[0], distance), mesh.points[v],
                          along_chain(mesh, v, ends[1], distance));
    };
    const double near = turn_within(tolerance / 2);
    const double far = turn_within(reach);
    if (std::min(near, far) <= corner_turn) continue;
    // A slight kink counts only between straight edges, and not in the outline of a scan.
    const bool is_exact = std::abs(turn_within(6 * reach) - near) < radians(1);
    if (is_exact || std::min(near, far) > 2 * corner_turn)
      sharpest_first.emplace_back(-near - far, v);
  }
  std::sort(sharpest_first.begin(), sharpest_first.end());
  for (const auto& [turn, v] : sharpest_first) {
    if (!has_corner_within(mesh, v, 2 * tolerance)) mesh.kinds[v] = VertexKind::corner;
  }
}

}  // namespace fairshell::remesh
