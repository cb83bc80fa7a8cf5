#include "fairshell/methods/g1/inset.hpp"

#include <algorithm>
#include <cmath>

#include <Eigen/Geometry>

namespace fairshell::g1 {
namespace {

/// Of the way to the centre. The ring and the inner face are then about equally wide.
constexpr double shrinkage = 0.4;
/// Over the face's width. A centre that is nearer to a side would make slivers of the ring.
constexpr double least_clearance = 0.25;
/// Over the face's width or the shorter side. Under a half, so that inner points cannot meet.
constexpr double bisector_step = 1.0 / 3;

/// Towards the centre if that is well in sight of every side, else along the angles' bisectors.
void add_inner_points(const Cage& cage, FaceId f, IdVector<VertexId, Point>& points) {
  const Topology& topology = cage.topology;
  const Vector area = cage.area_vector(f);
  const Point centre = cage.centre(f);
  const auto inward = [&](HalfedgeId h) { return area.cross(cage.along(h)).normalized(); };

  double perimeter = 0;
  double clearance = HUGE_VAL;
  for (const HalfedgeId h : topology.halfedges(f)) {
    perimeter += cage.along(h).norm();
    clearance = std::min(clearance, inward(h).dot(centre - cage.points[topology.from(h)]));
  }
  const double width = 2 * area.norm() / perimeter;

  for (const HalfedgeId h : topology.halfedges(f)) {
    const Point& corner = cage.points[topology.from(h)];
    const HalfedgeId before = topology.previous(h);
    const double step =
        bisector_step * std::min({width, cage.along(h).norm(), cage.along(before).norm()});
    points.add(clearance > least_clearance * width
                   ? Point(corner + shrinkage * (centre - corner))
                   : Point(corner + step * (inward(h) + inward(before)).normalized()));
  }
}

}  // namespace

Cage inset(const Cage& cage, const std::vector<FaceId>& faces) {
  const Topology& topology = cage.topology;
  IdVector<VertexId, Point> points = cage.points;

  // For each half-edge of a shrunk face: its inner vertex, and its replacement on the ring's
  // outside.
  IdVector<HalfedgeId, VertexId> inner(topology.halfedge_count());
  IdVector<HalfedgeId, HalfedgeId> replacement;
  for (const HalfedgeId h : topology.halfedges()) replacement.add(h);
  std::vector<HalfedgeId> ring;
  for (const FaceId f : faces) {
    for (const HalfedgeId h : topology.halfedges(f)) {
      inner[h] = VertexId(points.count() + topology.side(h));
      replacement[h] = HalfedgeId(topology.halfedge_count() + 4 * static_cast<int>(ring.size()));
      ring.push_back(h);
    }
    add_inner_points(cage, f, points);
  }
  const auto ring_side = [&](HalfedgeId h, int side) {
    return HalfedgeId(replacement[h].index() + side);
  };
  const auto outer_twin = [&](HalfedgeId h) {
    return topology.twin(h).valid() ? replacement[topology.twin(h)] : HalfedgeId();
  };

  FaceList loops;
  IdVector<HalfedgeId, HalfedgeId> twins;
  std::vector<VertexId> loop;
  for (const FaceId f : topology.faces()) {
    loop.clear();
    for (const HalfedgeId h : topology.halfedges(f)) {
      loop.push_back(inner[h].valid() ? inner[h] : topology.from(h));
      twins.add(inner[h].valid() ? ring_side(h, 2) : outer_twin(h));
    }
    loops.add(loop);
  }
  for (const HalfedgeId h : ring) {
    loops.add({topology.from(h), topology.to(h), inner[topology.next(h)], inner[h]});
    twins.insert(twins.end(), {outer_twin(h), ring_side(topology.next(h), 3), h,
                               ring_side(topology.previous(h), 1)});
  }

  Cage result = cage;
  result.topology = Topology(std::move(loops), points.count(), std::move(twins));
  result.vertex_sharpness.resize(points.size(), 0.0);
  result.provenance.input_vertex.resize(points.size());
  result.points = std::move(points);
  result.edge_sharpness.assign(result.topology.edge_count(), 0.0);
  for (const EdgeId e : topology.edges()) {
    result.edge_sharpness[result.topology.edge(replacement[topology.halfedge(e)])] =
        cage.edge_sharpness[e];
  }
  for (const HalfedgeId h : ring) {
    result.holes.push_back(cage.holes[topology.face(h)]);
    result.provenance.input_face.add(cage.provenance.input_face[topology.face(h)]);
  }
  return result;
}

}  // namespace fairshell::g1
