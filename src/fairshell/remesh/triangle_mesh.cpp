#include "fairshell/remesh/triangle_mesh.hpp"

#include <algorithm>

#include "fairshell/support/assert.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell::remesh {

HalfedgeId TriangleMesh::next_line(HalfedgeId h) const {
  for (h = next(h); !is_line(h);) h = next(twin(h));
  return h;
}

HalfedgeId TriangleMesh::previous_line(HalfedgeId h) const {
  for (h = previous(h); !is_line(h);) h = previous(twin(h));
  return h;
}

double TriangleMesh::sector_angle(HalfedgeId h) const {
  double sum = angle(h);
  while (!is_line(previous(h))) sum += angle(h = twin(previous(h)));
  return sum;
}

Point TriangleMesh::centre(FaceId f) const {
  return (start(sides(f)[0]) + start(sides(f)[1]) + start(sides(f)[2])) / 3;
}

Vector TriangleMesh::area_vector(FaceId f) const {
  const Point& first = start(sides(f)[0]);
  return (start(sides(f)[1]) - first).cross(start(sides(f)[2]) - first) / 2;
}

Vector TriangleMesh::normal(VertexId v) const {
  Vector sum = Vector::Zero();
  for (const HalfedgeId h : fan(v)) sum += area_vector(face(h));
  return sum.normalized();
}

double TriangleMesh::angle(HalfedgeId h) const {
  return angle_between(along(h), -along(previous(h)));
}

double TriangleMesh::bend(HalfedgeId h) const {
  const Vector left = area_vector(face(h));
  const Vector right = area_vector(face(twin(h)));
  return std::atan2(left.cross(right).dot(along(h).normalized()), left.dot(right));
}

double TriangleMesh::cotangent_weight(HalfedgeId h) const {
  constexpr double least = 0.02;
  constexpr double most = 50;
  double sum = 0;
  for (const HalfedgeId side : {h, twin(h)}) {
    if (!side.valid()) continue;
    sum -= along(next(side)).dot(along(previous(side))) / (4 * area_vector(face(side)).norm());
  }
  return sum > least ? std::min(sum, most) : least;
}

bool TriangleMesh::keeps_normals(VertexId v, const Point& place, VertexId other) const {
  constexpr double least_cosine = 0.6;
  constexpr double least_relative_area = 0.02;
  for (const HalfedgeId h : fan(v)) {
    if (to(h) == other || apex(h) == other) continue;
    const Vector a = points[to(h)] - place;
    const Vector b = points[apex(h)] - place;
    const Vector after = a.cross(b) / (a.squaredNorm() + b.squaredNorm());
    const Vector before =
        2 * area_vector(face(h)) / (along(h).squaredNorm() + along(previous(h)).squaredNorm());
    if (after.norm() < std::min(least_relative_area, before.norm())) return false;
    if (after.dot(before) > least_cosine * after.norm() * before.norm()) continue;
    // A face that was askew, as slivers in scans are, may turn to agree with its neighbours.
    if (!is_smooth(v) || !(after.normalized().dot(normal(v)) > 0.8)) return false;
  }
  return true;
}

VertexId TriangleMesh::add_vertex(const Point& point, VertexKind kind) {
  kinds.add(kind);
  outgoing.add({});
  return points.add(point);
}

HalfedgeId TriangleMesh::add_face(VertexId a, VertexId b, VertexId c) {
  const HalfedgeId first = halfedges.add({a});
  halfedges.add({b});
  halfedges.add({c});
  return first;
}

void TriangleMesh::join(HalfedgeId a, HalfedgeId b) {
  if (a.valid()) halfedges[a].twin = b;
  if (b.valid()) halfedges[b].twin = a;
}

void TriangleMesh::find_fans() {
  outgoing.assign(points.size(), {});
  for (const HalfedgeId h : halfedges.ids()) {
    if (!outgoing[from(h)].valid() || !twin(h).valid()) outgoing[from(h)] = h;
  }
}

void TriangleMesh::set_line(HalfedgeId h, Line line) {
  halfedges[h].line = line;
  if (twin(h).valid()) halfedges[twin(h)].line = line;
}

void TriangleMesh::place(HalfedgeId h, const Halfedge& record) {
  halfedges[h] = record;
  join(h, record.twin);
}

void TriangleMesh::start_fan_near(HalfedgeId h) {
  HalfedgeId first = h;
  while (twin(first).valid() && next(twin(first)) != h) first = next(twin(first));
  outgoing[from(h)] = first;
}

HalfedgeId TriangleMesh::split_face(HalfedgeId h, VertexId middle) {
  const Halfedge whole = halfedges[h];
  const Halfedge moved = halfedges[next(h)];
  const HalfedgeId second = add_face(middle, moved.from, apex(h));
  halfedges[second] = {middle, {}, whole.origin, whole.line};
  place(next(second), moved);
  halfedges[previous(second)].origin = whole.origin;
  place(next(h), {middle, previous(second), whole.origin});
  if (outgoing[moved.from] == next(h)) outgoing[moved.from] = next(second);
  return second;
}

HalfedgeId TriangleMesh::split(HalfedgeId h, const Point& point) {
  const HalfedgeId other = twin(h);
  const VertexId middle =
      add_vertex(point, is_feature(h) ? VertexKind::on_feature : VertexKind::smooth);
  const HalfedgeId second = split_face(h, middle);
  if (other.valid()) {
    join(h, split_face(other, middle));
    join(second, other);
  }
  outgoing[middle] = second;
  return second;
}

bool TriangleMesh::can_flip(HalfedgeId h) const {
  if (is_line(h) || !twin(h).valid()) return false;
  const VertexId other = apex(twin(h));
  bool joined = other == apex(h);
  for_each_neighbour(apex(h), [&](VertexId v, HalfedgeId) { joined = joined || v == other; });
  return !joined;
}

void TriangleMesh::flip(HalfedgeId h) {
  const HalfedgeId t = twin(h);
  // Each outer half-edge moves one place on round the two faces.
  const std::array<HalfedgeId, 4> ring{next(h), previous(h), next(t), previous(t)};
  std::array<Halfedge, 4> records;
  std::array<bool, 4> starts_fan{};
  for (int i = 0; i < 4; ++i) {
    records[i] = halfedges[ring[i]];
    const HalfedgeId first = outgoing[records[i].from];
    starts_fan[i] = first == ring[i] || first == h || first == t;
  }
  for (int i = 0; i < 4; ++i) {
    place(ring[(i + 1) % 4], records[i]);
    if (starts_fan[i]) outgoing[records[i].from] = ring[(i + 1) % 4];
  }
  halfedges[h].from = records[1].from;
  halfedges[t].from = records[3].from;
}

bool TriangleMesh::can_collapse(HalfedgeId h) const {
  int faces = 0;
  for (const HalfedgeId side : {h, twin(h)}) {
    if (!side.valid()) continue;
    ++faces;
    if (is_line(next(side)) && is_line(previous(side))) return false;
    int valence = twin(outgoing[apex(side)]).valid() ? 0 : 2;
    for ([[maybe_unused]] const HalfedgeId spoke : fan(apex(side))) ++valence;
    if (valence <= 3) return false;
  }
  if (!is_line(h) && !is_smooth(from(h)) && !is_smooth(to(h))) return false;
  // The link condition: the ends share no neighbours but the apexes, and no other edge.
  int shared = 0;
  int edges = 0;
  for_each_neighbour(from(h), [&](VertexId a, HalfedgeId) {
    edges += a == to(h) ? 1 : 0;
    for_each_neighbour(to(h), [&](VertexId b, HalfedgeId) { shared += a == b ? 1 : 0; });
  });
  return shared == faces && edges == 1;
}

/// Joins the neighbours across the two other sides of h's face.
void TriangleMesh::remove_face(HalfedgeId h) {
  const Halfedge ahead = halfedges[next(h)];
  const Halfedge behind = halfedges[previous(h)];
  const auto inherit = [&](HalfedgeId heir, const Halfedge& lost) {
    if (lost.line == Line::none) return;
    halfedges[heir].line = lost.line;
    halfedges[heir].origin = lost.origin;
  };
  inherit(behind.twin, ahead);
  inherit(ahead.twin, behind);
  join(ahead.twin, behind.twin);
  for (const HalfedgeId side : sides(face(h))) halfedges[side] = {};
}

void TriangleMesh::collapse(HalfedgeId h) {
  const VertexId lost = from(h);
  const VertexId kept = to(h);
  for (const HalfedgeId spoke : fan(lost)) halfedges[spoke].from = kept;
  outgoing[lost] = {};
  const std::array<HalfedgeId, 2> both{h, twin(h)};
  std::array<HalfedgeId, 2> seams;
  for (int i = 0; i < 2 && both[i].valid(); ++i) {
    seams[i] = twin(next(both[i])).valid() ? twin(next(both[i])) : twin(previous(both[i]));
    remove_face(both[i]);
  }
  for (const HalfedgeId seam : seams) {
    if (!seam.valid()) continue;
    FAIRSHELL_ASSERT(from(seam).valid());
    start_fan_near(seam);
    start_fan_near(next(seam));
  }
}

IdVector<VertexId, VertexId> TriangleMesh::compact() {
  TriangleMesh kept;
  IdVector<VertexId, VertexId> former;
  IdVector<VertexId, VertexId> new_vertex(points.size());
  IdVector<HalfedgeId, HalfedgeId> new_halfedge(halfedges.size());
  for (const VertexId v : vertices()) {
    if (!outgoing[v].valid()) continue;
    new_vertex[v] = kept.add_vertex(points[v], kinds[v]);
    former.add(v);
  }
  for (const HalfedgeId h : halfedges.ids()) {
    if (from(h).valid()) new_halfedge[h] = kept.halfedges.add(halfedges[h]);
  }
  for (Halfedge& record : kept.halfedges) {
    record.from = new_vertex[record.from];
    if (record.twin.valid()) record.twin = new_halfedge[record.twin];
  }
  kept.find_fans();
  *this = std::move(kept);
  return former;
}

}  // namespace fairshell::remesh
