#include "fairshell/methods/catmull_clark/interpolation/dummy_ring.hpp"

#include <optional>

#include "fairshell/methods/catmull_clark/interpolation/planar_curves.hpp"

namespace fairshell::interpolation {
namespace {

/// Of the faces at a boundary vertex. A pole with more is not made twice as large.
constexpr int most_mirrored_faces = 8;

/// Its half-edges in order.
using BoundaryLoop = std::vector<HalfedgeId>;

std::vector<BoundaryLoop> boundary_loops(const Topology& topology) {
  std::vector<BoundaryLoop> loops;
  IdVector<HalfedgeId, bool> seen(topology.halfedge_count(), false);
  for (const HalfedgeId first : topology.halfedges()) {
    if (topology.twin(first).valid() || seen[first]) continue;
    BoundaryLoop& loop = loops.emplace_back();
    for (HalfedgeId h = first; !seen[h]; h = topology.halfedge(topology.to(h))) {
      seen[h] = true;
      loop.push_back(h);
    }
  }
  return loops;
}

bool is_plain_boundary_vertex(const Cage& base, VertexId v) {
  const Topology& topology = base.topology;
  const int faces = topology.face_count(v);
  if (faces == 1) {
    return base.boundary_rule == BoundaryRule::keep_corners && base.vertex_sharpness[v] == 0;
  }
  for (const HalfedgeId h : topology.fan(v)) {
    if (topology.twin(h).valid() && base.edge_sharpness[topology.edge(h)] > 0) return false;
  }
  return faces <= most_mirrored_faces && base.vertex_sharpness[v] == 0;
}

/// Beside a ring, only a boundary of regular vertices is a B-spline that equations keep in a plane.
IdVector<VertexId, bool> irregular_in_planes(const ControlNet& net) {
  const Topology& topology = net.cage.topology;
  IdVector<VertexId, bool> found(topology.vertex_count(), false);
  for (const PlanarCurve& curve : planar_curves(net.base(), net)) {
    for (const HalfedgeId h : curve.sides) {
      const VertexId v = topology.from(h);
      if (topology.face_count(v) == 2) continue;
      found[v] = std::find(curve.ends.begin(), curve.ends.end(), v) == curve.ends.end();
    }
  }
  return found;
}

class RingBuilder {
 public:
  explicit RingBuilder(ControlNet& net)
      : net_(net), inner_(net.cage), faces_(inner_.topology.face_list()), points_(inner_.points) {
    for (const HalfedgeId h : inner_.topology.halfedges()) twins_.add(inner_.topology.twin(h));
  }

  void add_ring(const BoundaryLoop& loop) {
    std::vector<std::vector<VertexId>> fans;
    fans.reserve(loop.size());
    for (const HalfedgeId h : loop) fans.push_back(outer_fan(inner_.topology.from(h)));

    const int first_face = faces_.count();
    for (std::size_t i = 0; i < loop.size(); ++i) {
      const HalfedgeId h = loop[i];
      const VertexId v = inner_.topology.from(h);
      const std::vector<VertexId>& fan = fans[i];
      for (std::size_t j = 2; j < fan.size(); j += 2)
        add_face({v, fan[j - 2], fan[j - 1], fan[j]}, h);
      const FaceId beside =
          add_face({v, fan.back(), fans[(i + 1) % loop.size()].front(), inner_.topology.to(h)}, h);
      join(h, side_of(beside, 3));
    }
    // Each face starts with the side that it shares with the one before it.
    for (const FaceId f : IdRange<FaceId>(first_face, faces_.count())) {
      const FaceId next(f.index() + 1 < faces_.count() ? f.index() + 1 : first_face);
      join(side_of(f, twins_[side_of(f, 3)].valid() ? 2 : 3), side_of(next, 0));
    }
  }

  Cage finish() {
    const int vertex_count = points_.count();
    Cage cage(Topology(std::move(faces_), vertex_count, std::move(twins_)), std::move(points_));
    cage.boundary_rule = inner_.boundary_rule;
    cage.crease_rule = inner_.crease_rule;
    std::copy(inner_.vertex_sharpness.begin(), inner_.vertex_sharpness.end(),
              cage.vertex_sharpness.begin());
    for (const EdgeId e : inner_.topology.edges()) {
      if (inner_.topology.is_boundary(e)) continue;
      cage.edge_sharpness[cage.topology.edge(inner_.topology.halfedge(e))] =
          inner_.edge_sharpness[e];
    }
    cage.holes = inner_.holes;
    cage.holes.resize(cage.topology.face_count(), true);
    cage.provenance = inner_.provenance;
    cage.provenance.input_vertex.resize(vertex_count);
    for (const FaceId f :
         IdRange<FaceId>(inner_.topology.face_count(), cage.topology.face_count())) {
      cage.provenance.input_face.add(net_.base().provenance.input_face[net_.base_faces[f]]);
    }
    return cage;
  }

 private:
  /// The dummy vertices round a boundary vertex, counter-clockwise: the tips of edges, and between
  /// each two the far corner of a quad. A corner gets the three quads that make it regular, and any
  /// other vertex as many as it has, so that the boundary runs straight through.
  std::vector<VertexId> outer_fan(VertexId v) {
    const Topology& topology = inner_.topology;
    std::vector<Vector> offsets;
    for (const HalfedgeId h : topology.fan(v)) {
      offsets.push_back(inner_.along(h));
      offsets.emplace_back(inner_.along(h) + inner_.along(topology.next(h)));
    }
    std::vector<Vector> outward;
    if (offsets.size() == 2) {
      const Vector last = -inner_.along(topology.previous(topology.halfedge(v)));
      outward = {-offsets[0], offsets[1] - 2 * (offsets[0] + last), -last};
    } else {
      for (std::size_t i = 2; i + 1 < offsets.size(); ++i) outward.emplace_back(-offsets[i]);
    }
    std::vector<VertexId> fan;
    fan.reserve(outward.size());
    for (const Vector& offset : outward) fan.push_back(points_.add(inner_.points[v] + offset));
    return fan;
  }

  FaceId add_face(std::initializer_list<VertexId> vertices, HalfedgeId beside) {
    twins_.resize(twins_.size() + 4);
    net_.base_faces.add(net_.base_faces[inner_.topology.face(beside)]);
    return faces_.add(vertices);
  }

  HalfedgeId side_of(FaceId f, int side) const { return HalfedgeId(faces_.first_corner(f) + side); }

  void join(HalfedgeId a, HalfedgeId b) {
    twins_[a] = b;
    twins_[b] = a;
  }

  ControlNet& net_;
  const Cage& inner_;
  FaceList faces_;
  IdVector<VertexId, Point> points_;
  IdVector<HalfedgeId, HalfedgeId> twins_;
};

}  // namespace

void add_dummy_ring(ControlNet& net) {
  const Topology& topology = net.cage.topology;
  const IdVector<VertexId, bool> irregular = irregular_in_planes(net);
  const auto starts_plainly = [&](HalfedgeId h) {
    const VertexId v = topology.from(h);
    return !net.base().points.contains(v) ||
           (is_plain_boundary_vertex(net.base(), v) && !irregular[v]);
  };
  std::optional<RingBuilder> builder;
  for (const BoundaryLoop& loop : boundary_loops(topology)) {
    if (!std::all_of(loop.begin(), loop.end(), starts_plainly)) continue;
    if (!builder) builder.emplace(net);
    builder->add_ring(loop);
  }
  if (builder) net.cage = builder->finish();
}

}  // namespace fairshell::interpolation
