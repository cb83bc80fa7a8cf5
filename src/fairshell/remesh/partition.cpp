#include "fairshell/remesh/partition.hpp"

#include <algorithm>

#include "fairshell/remesh/walk.hpp"
#include "fairshell/support/assert.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell::remesh {
namespace {

/// The limit surface folds at a corner whose two quads span much more than a straight angle.
int right_angles_for(double angle) {
  return angle < radians(138) ? 1 : angle < radians(192) ? 2 : angle < radians(285) ? 3 : 4;
}

}  // namespace

Partition::Partition(TriangleMesh mesh, double tolerance) : mesh_(std::move(mesh)) {
  for (const HalfedgeId h : mesh_.halfedges.ids()) {
    if (mesh_.is_feature(h) && mesh_.kinds[mesh_.from(h)] == VertexKind::corner &&
        mesh_.kinds[mesh_.to(h)] == VertexKind::corner) {
      mesh_.split(h, mesh_.middle(h));
    }
  }
  // Now each face can be given a smooth vertex, which carries the field.
  for (HalfedgeId h(0); mesh_.halfedges.contains(h); h = HalfedgeId(h.index() + 1)) {
    if (!mesh_.is_line(h) && !mesh_.is_smooth(mesh_.from(h)) && !mesh_.is_smooth(mesh_.to(h))) {
      mesh_.split(h, mesh_.middle(h));
    }
  }
  line_counts_.assign(mesh_.points.size(), 0);
  for (const HalfedgeId h : mesh_.halfedges.ids()) {
    if (!mesh_.is_line(h)) continue;
    if (mesh_.stands_for_edge(h)) count_line(h, 1);
    if (mesh_.kinds[mesh_.from(h)] == VertexKind::corner) {
      mesh_.halfedges[h].right_angles = right_angles_for(mesh_.sector_angle(h));
    }
  }
  guide_ = make_guide(mesh_, tolerance);
}

void Partition::count_line(HalfedgeId h, int change) {
  line_counts_[mesh_.from(h)] += change;
  line_counts_[mesh_.to(h)] += change;
}

void Partition::trace_loops(const Chain& border, Patch& patch) const {
  IdVector<HalfedgeId, bool> traced(mesh_.halfedges.size(), false);
  for (const HalfedgeId first : border) {
    patch.convex_corners += right_angles(first) == 1 ? 1 : 0;
    patch.reflex_corners += right_angles(first) > 2 ? 1 : 0;
    if (traced[first]) continue;
    Chain& loop = patch.loops.emplace_back();
    for (HalfedgeId h = first; !traced[h]; h = mesh_.next_line(h)) {
      traced[h] = true;
      loop.push_back(h);
    }
    const auto is_corner = [&](HalfedgeId h) { return right_angles(h) != 2; };
    std::rotate(loop.begin(), std::find_if(loop.begin(), loop.end(), is_corner), loop.end());
  }
}

Patch Partition::patch_of(FaceId seed) const {
  Patch patch;
  IdVector<FaceId, bool> reached(mesh_.faces().size(), false);
  Chain border;
  int inner_vertices = 0;
  patch.faces.push_back(seed);
  reached[seed] = true;
  for (std::size_t i = 0; i < patch.faces.size(); ++i) {
    const FaceId f = patch.faces[i];
    double density = 0;
    for (const HalfedgeId h : mesh_.sides(f)) {
      const VertexId v = mesh_.from(h);
      density += guide_[v].density_along * guide_[v].density_across / 3;
      if (mesh_.outgoing[v] == h) {
        inner_vertices += on_line(v) ? 0 : 1;
        patch.singularities += guide_[v].singularities;
      }
      if (mesh_.is_line(h)) {
        border.push_back(h);
      } else if (const FaceId next = mesh_.face(mesh_.twin(h)); !reached[next]) {
        reached[next] = true;
        patch.faces.push_back(next);
      }
    }
    patch.quads += density * mesh_.area_vector(f).norm();
  }
  trace_loops(border, patch);
  const int excess = static_cast<int>(border.size()) - static_cast<int>(patch.faces.size());
  const int euler_characteristic = inner_vertices + excess / 2;
  patch.genus = (2 - euler_characteristic - static_cast<int>(patch.loops.size())) / 2;
  FAIRSHELL_ASSERT(patch.genus >= 0);
  return patch;
}

std::vector<Patch> Partition::patches() const {
  std::vector<Patch> all;
  IdVector<FaceId, bool> taken(mesh_.faces().size(), false);
  for (const FaceId seed : mesh_.faces()) {
    if (taken[seed]) continue;
    for (const FaceId f : all.emplace_back(patch_of(seed)).faces) taken[f] = true;
  }
  return all;
}

std::vector<Chain> Partition::sides(const Chain& loop) const {
  std::vector<Chain> sides;
  for (const HalfedgeId h : loop) {
    if (sides.empty() || right_angles(h) != 2) sides.emplace_back();
    sides.back().push_back(h);
  }
  return sides;
}

std::vector<double> Partition::lengths_in_quads(const Chain& side) const {
  const int count = static_cast<int>(side.size());
  std::vector<double> lengths;
  for (int i = 0; i < count; ++i) {
    const HalfedgeId h = side[i];
    const int reach = mesh_.is_feature(h) ? 0 : 1;
    const Vector tangent = (mesh_.points[mesh_.to(side[std::min(i + reach, count - 1)])] -
                            mesh_.start(side[std::max(i - reach, 0)]))
                               .normalized();
    const Vector edge = mesh_.along(h);
    const double density =
        guide_[mesh_.from(h)].density_near(tangent) + guide_[mesh_.to(h)].density_near(tangent);
    lengths.push_back(density / 2 * std::max(edge.dot(tangent), edge.norm() / 4));
  }
  return lengths;
}

VertexId Partition::split(HalfedgeId h) {
  const Cross& start = guide_[mesh_.from(h)];
  const Cross& end = guide_[mesh_.to(h)];
  const bool like_start = mesh_.kinds[mesh_.from(h)] <= mesh_.kinds[mesh_.to(h)];
  Cross cross = like_start ? start : end;
  const auto [along, across] = (like_start ? end : start).densities_as(cross);
  cross.density_along = 2 / (1 / cross.density_along + 1 / along);
  cross.density_across = 2 / (1 / cross.density_across + 1 / across);
  cross.singularities = 0;
  guide_.add(cross);
  line_counts_.add(mesh_.is_line(h) ? 2 : 0);
  return mesh_.from(mesh_.split(h, mesh_.middle(h)));
}

void Partition::resolve_densities(const TriangleMesh& origin) {
  constexpr int most_halvings = 4;
  for (int k = 0; k < most_halvings; ++k) split_edges_of_many_quads(origin);
}

void Partition::split_edges_of_many_quads(const TriangleMesh& origin) {
  constexpr double most_quads = 2.5;
  const auto quads_along = [&](HalfedgeId h) {
    return (guide_[mesh_.from(h)].edges_in(mesh_.along(h)) +
            guide_[mesh_.to(h)].edges_in(mesh_.along(h))) /
           2;
  };
  std::vector<std::pair<double, HalfedgeId>> longest_first;
  for (const HalfedgeId h : mesh_.halfedges.ids()) {
    if (mesh_.stands_for_edge(h) && quads_along(h) > most_quads)
      longest_first.emplace_back(-mesh_.along(h).norm(), h);
  }
  std::sort(longest_first.begin(), longest_first.end());
  for (const auto& [length, h] : longest_first) {
    if (quads_along(h) <= most_quads) continue;
    const HalfedgeId start = mesh_.halfedges[h].origin;
    const VertexId v = split(h);
    const Point target = nearest_for(mesh_.kinds[v], origin, start, mesh_.points[v]).point;
    if (mesh_.keeps_normals(v, target)) mesh_.points[v] = target;
  }
}

Patch Partition::make_room(const Patch& patch) {
  std::vector<FaceId> faces = patch.faces;
  for (std::size_t i = 0; i < faces.size(); ++i) {
    for (const HalfedgeId h : mesh_.sides(faces[i])) {
      if (mesh_.is_line(h) || !on_line(mesh_.from(h)) || !on_line(mesh_.to(h))) continue;
      split(h);
      for (const int back : {2, 1}) faces.emplace_back(mesh_.faces().size() - back);
    }
  }
  return faces.size() == patch.faces.size() ? patch : patch_of(faces[0]);
}

void Partition::add(const CutPath& cut) {
  for (const HalfedgeId h : cut.path) {
    mesh_.set_line(h, Line::cut);
    mesh_.halfedges[h].right_angles = mesh_.halfedges[mesh_.twin(h)].right_angles = 2;
    count_line(h, 1);
  }
  if (!cut.start.line.valid()) return;
  for (const auto& [port, h] :
       {std::pair(cut.start, cut.path.front()), std::pair(cut.end, mesh_.twin(cut.path.back()))}) {
    mesh_.halfedges[h].right_angles = right_angles(port.line) - port.right_angles;
    mesh_.halfedges[port.line].right_angles = port.right_angles;
  }
}

void Partition::remove(const CutPath& cut) {
  for (const HalfedgeId h : cut.path) {
    mesh_.set_line(h, Line::none);
    count_line(h, -1);
  }
  if (!cut.start.line.valid()) return;
  mesh_.halfedges[cut.start.line].right_angles += right_angles(cut.path.front());
  mesh_.halfedges[cut.end.line].right_angles += right_angles(mesh_.twin(cut.path.back()));
}

void Partition::shatter(const Patch& patch) {
  for (const FaceId f : patch.faces) {
    for (const HalfedgeId h : mesh_.sides(f)) {
      mesh_.halfedges[h].right_angles = 1;
      // Every vertex becomes a node, even one that gains no line.
      ++line_counts_[mesh_.from(h)];
      if (mesh_.is_line(h)) continue;
      mesh_.set_line(h, Line::cut);
      count_line(h, 1);
    }
  }
}

}  // namespace fairshell::remesh
