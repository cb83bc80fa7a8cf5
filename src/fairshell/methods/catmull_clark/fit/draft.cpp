#include "fairshell/methods/catmull_clark/fit/draft.hpp"

#include <algorithm>
#include <array>

#include "fairshell/mesh/reach.hpp"
#include "fairshell/methods/catmull_clark/rules/sharpness.hpp"
#include "fairshell/support/assert.hpp"
#include "fairshell/support/sorted.hpp"

namespace fairshell::fit {
namespace {

class DraftBuilder {
 public:
  VertexId add_vertex(const Point& point, double sharpness = 0) {
    vertex_sharpness_.add(sharpness);
    return points_.add(point);
  }

  void add_quad(const std::array<VertexId, 4>& vertices, const std::array<double, 4>& sharpness,
                const Draft::Quad& quad) {
    faces_.add(vertices);
    side_sharpness_.insert(side_sharpness_.end(), sharpness.begin(), sharpness.end());
    quads_.add(quad);
  }

  /// `vertex_at` gives the new vertex at the start of each side.
  template <class VertexAt>
  void copy_quad(const Draft& from, FaceId f, const VertexAt& vertex_at) {
    const Topology& topology = from.cage.topology;
    std::array<VertexId, 4> vertices;
    std::array<double, 4> sharpness{};
    for (const HalfedgeId h : topology.halfedges(f)) {
      vertices[topology.side(h)] = vertex_at(h);
      sharpness[topology.side(h)] = from.cage.edge_sharpness[topology.edge(h)];
    }
    add_quad(vertices, sharpness, from.quads[f]);
  }

  Draft build() {
    Topology topology(std::move(faces_), points_.count());
    Draft draft{Cage(std::move(topology), std::move(points_)), std::move(quads_)};
    draft.cage.vertex_sharpness = std::move(vertex_sharpness_);
    for (const HalfedgeId h : side_sharpness_.ids())
      draft.cage.edge_sharpness[draft.cage.topology.edge(h)] = side_sharpness_[h];
    return draft;
  }

 private:
  FaceList faces_;
  IdVector<VertexId, Point> points_;
  IdVector<VertexId, double> vertex_sharpness_;
  IdVector<HalfedgeId, double> side_sharpness_;
  IdVector<FaceId, Draft::Quad> quads_;
};

/// The vertices that can be reached from the first of each part by diagonals of quads.
IdVector<VertexId, bool> alternate_vertices(const Topology& topology) {
  IdVector<VertexId, bool> chosen(topology.vertex_count(), false);
  IdVector<VertexId, bool> reached = chosen;
  for (const VertexId first : topology.vertices()) {
    if (reached[first]) continue;
    reached[first] = chosen[first] = true;
    for (std::vector<VertexId> pending{first}; !pending.empty();) {
      const VertexId v = pending.back();
      pending.pop_back();
      for_each_spoke(topology, v, [&](const Spoke& spoke) {
        FAIRSHELL_ASSERT(!reached[spoke.tip] || chosen[spoke.tip] != chosen[v]);
        if (reached[spoke.tip]) return;
        reached[spoke.tip] = true;
        chosen[spoke.tip] = !chosen[v];
        pending.push_back(spoke.tip);
      });
    }
  }
  return chosen;
}

/// The vertices whose edges are to be halved. A quad with only one of them gives the opposite
/// vertex another edge. That one joins them if it would get many, or lies on a feature.
IdVector<VertexId, bool> vertices_to_surround(const Cage& cage, const std::vector<FaceId>& quads) {
  const Topology& topology = cage.topology;
  const Sharpness sharpness = sharpness_of(cage);
  const IdVector<VertexId, bool> eligible = alternate_vertices(topology);
  const auto opposite = [&](HalfedgeId h) { return topology.to(topology.next(h)); };
  IdVector<VertexId, bool> marked(topology.vertex_count(), false);
  IdVector<VertexId, int> gained(topology.vertex_count(), 0);
  for (std::vector<VertexId> pending = vertices_of(topology, quads); !pending.empty();) {
    const VertexId v = pending.back();
    pending.pop_back();
    if (!eligible[v] || marked[v]) continue;
    marked[v] = true;
    for (const HalfedgeId h : topology.fan(v)) {
      const VertexId w = opposite(h);
      if (2 * ++gained[w] > std::min(topology.face_count(w), 4) ||
          final_rule(topology, sharpness, w) != VertexRule::smooth)
        pending.push_back(w);
    }
  }
  return marked;
}

/// Zero if the quad touches no crease, or the reference bends sharply under it.
Vector normal_beside_crease(const AnchoredCage& anchored, const remesh::TriangleMesh& reference,
                            FaceId f) {
  constexpr double least_agreement = 0.95;
  Vector sum = Vector::Zero();
  int count = 0;
  for (const VertexId v : anchored.cage.topology.vertices(f)) {
    if (anchored.kinds[v] != remesh::VertexKind::smooth) continue;
    sum += reference.normal(reference.face(anchored.feet[v]));
    ++count;
  }
  return count < 4 && sum.norm() > least_agreement * count ? sum.normalized() : Vector::Zero();
}

}  // namespace

Draft draft_of(const AnchoredCage& anchored, const remesh::Reference& reference) {
  // Of a flat's thickness: only rounding is left where hold_in_place() has put a vertex.
  constexpr double in_plane = 1e-3;
  Draft draft{anchored.cage, {}};
  const Topology& topology = draft.cage.topology;
  for (const FaceId f : topology.faces()) {
    const FaceId under = reference.mesh.face(foot_of(anchored, f));
    Draft::Quad& quad = draft.quads[draft.quads.add({reference.input_face[under], f})];
    quad.normal = normal_beside_crease(anchored, reference.mesh, f);
    if (!reference.flats.of_face[under].valid()) continue;
    const remesh::Flat& flat = reference.flats.all[reference.flats.of_face[under]];
    const auto lies_in_it = [&](VertexId v) {
      return std::abs(flat.height(draft.cage.points[v])) <= in_plane * flat.thickness;
    };
    quad.is_flat =
        std::all_of(topology.vertices(f).begin(), topology.vertices(f).end(), lies_in_it);
    if (quad.is_flat) quad.normal = flat.normal;
  }
  return draft;
}

Eigen::Matrix3d freedom_of(const Draft& draft, VertexId v) {
  // Less than this is rounding, between the normals of one plane.
  constexpr double least_sine = 1e-6;
  Eigen::Matrix3d freedom = Eigen::Matrix3d::Identity();
  for (const HalfedgeId h : draft.cage.topology.fan(v)) {
    const Draft::Quad& quad = draft.quads[draft.cage.topology.face(h)];
    const Vector way = freedom * quad.normal;
    if (quad.is_flat && way.norm() > least_sine)
      freedom -= way * way.transpose() / way.squaredNorm();
  }
  return freedom;
}

Cutout cut_out(const Draft& whole, const std::vector<FaceId>& quads) {
  const Topology& topology = whole.cage.topology;
  const auto is_taken = [&](HalfedgeId h) {
    return h.valid() && sorted_contains(quads, topology.face(h));
  };
  const auto clockwise = [&](HalfedgeId h) {
    return topology.twin(h).valid() ? topology.next(topology.twin(h)) : HalfedgeId();
  };
  DraftBuilder builder;
  Cutout cutout;
  IdVector<HalfedgeId, VertexId> made(topology.halfedge_count());
  const auto vertex_at = [&](HalfedgeId first) {
    if (made[first].valid()) return made[first];
    const VertexId v = topology.from(first);
    cutout.original.add(v);
    const VertexId copy = builder.add_vertex(whole.cage.points[v], whole.cage.vertex_sharpness[v]);
    for (HalfedgeId h = first; is_taken(h) && !made[h].valid(); h = topology.rotated(h))
      made[h] = copy;
    for (HalfedgeId h = clockwise(first); is_taken(h) && !made[h].valid(); h = clockwise(h))
      made[h] = copy;
    return copy;
  };
  for (const FaceId f : quads) builder.copy_quad(whole, f, vertex_at);
  cutout.draft = builder.build();
  return cutout;
}

Draft joined(const std::vector<Draft>& parts) {
  DraftBuilder builder;
  for (const Draft& part : parts) {
    const Cage& cage = part.cage;
    IdVector<VertexId, VertexId> copies;
    for (const VertexId v : cage.points.ids())
      copies.add(builder.add_vertex(cage.points[v], cage.vertex_sharpness[v]));
    for (const FaceId f : cage.topology.faces())
      builder.copy_quad(part, f, [&](HalfedgeId h) { return copies[cage.topology.from(h)]; });
  }
  return builder.build();
}

IdVector<FaceId, FaceId> divide(Draft& draft, const std::vector<FaceId>& quads) {
  const Cage& cage = draft.cage;
  const Topology& topology = cage.topology;
  const IdVector<VertexId, bool> marked = vertices_to_surround(cage, quads);
  DraftBuilder builder;
  for (const VertexId v : topology.vertices())
    builder.add_vertex(cage.points[v], cage.vertex_sharpness[v]);
  IdVector<EdgeId, VertexId> middles(topology.edge_count());
  for (const EdgeId e : topology.edges()) {
    const HalfedgeId h = topology.halfedge(e);
    if (marked[topology.from(h)] || marked[topology.to(h)])
      middles[e] = builder.add_vertex(cage.points[topology.from(h)] + cage.along(h) / 2);
  }
  // The vertex that ends the part of a side which adjoins a corner.
  const auto middle_or = [&](HalfedgeId h, VertexId end) {
    return middles[topology.edge(h)].valid() ? middles[topology.edge(h)] : end;
  };
  IdVector<FaceId, FaceId> former;
  for (const FaceId f : topology.faces()) {
    const FaceList::Loop corners = topology.vertices(f);
    if (std::none_of(corners.begin(), corners.end(), [&](VertexId v) { return marked[v]; })) {
      builder.copy_quad(draft, f, [&](HalfedgeId h) { return topology.from(h); });
      former.add(f);
      continue;
    }
    const VertexId centre = builder.add_vertex(cage.centre(f));
    for (const HalfedgeId h : topology.halfedges(f)) {
      const HalfedgeId before = topology.previous(h);
      const VertexId ahead = middle_or(h, topology.to(h));
      const VertexId behind = middle_or(before, topology.from(before));
      if (ahead == topology.to(h) && behind == topology.from(before)) continue;
      builder.add_quad(
          {topology.from(h), ahead, centre, behind},
          {cage.edge_sharpness[topology.edge(h)], 0, 0, cage.edge_sharpness[topology.edge(before)]},
          draft.quads[f]);
      former.add(f);
    }
  }
  draft = builder.build();
  return former;
}

}  // namespace fairshell::fit
