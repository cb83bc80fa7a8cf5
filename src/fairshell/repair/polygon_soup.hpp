// Polygons over the input's vertices, before they are known to form a manifold.
#pragma once

#include <functional>

#include "fairshell/mesh/topology.hpp"

namespace fairshell {

struct SoupCorner {
  VertexId vertex;
  /// Zero if there is none.
  Vector normal = Vector::Zero();
};

using SoupLoop = std::vector<SoupCorner>;

enum class CornerNormals { drop, keep };

/// Any number of sides may lie on one edge, in either direction.
class PolygonSoup {
 public:
  using Emit = std::function<void(const SoupLoop&)>;
  using Rewriter = std::function<void(FaceId, SoupLoop&, const Emit&)>;

  /// The mesh must be valid, and outlive this.
  PolygonSoup(const Mesh& mesh, CornerNormals normals);

  const Mesh& input() const { return *input_; }
  const Point& point(VertexId v) const { return input_->points[v]; }
  int vertex_count() const { return input_->points.count(); }
  const FaceList& faces() const { return faces_; }
  FaceId input_face(FaceId f) const { return input_faces_[f]; }
  /// One for each side, or none at all.
  const IdVector<HalfedgeId, Vector>& normals() const { return normals_; }

  IdRange<HalfedgeId> sides() const { return links_.ids(); }
  IdRange<HalfedgeId> sides(FaceId f) const {
    return {faces_.first_corner(f), faces_.first_corner(f) + faces_[f].size()};
  }
  FaceId face(HalfedgeId h) const { return links_[h].face; }
  HalfedgeId next(HalfedgeId h) const { return links_[h].next; }
  VertexId from(HalfedgeId h) const { return faces_.corner_vertex(h.index()); }
  VertexId to(HalfedgeId h) const { return from(next(h)); }
  SoupCorner corner(HalfedgeId h) const;

  /// The next side on the same edge, going round. A side that is alone is its own mate.
  HalfedgeId mate(HalfedgeId h) const { return links_[h].mate; }
  bool is_open(HalfedgeId h) const { return mate(h) == h; }

  /// Calls visit(sides) for each edge, with its sides in ascending order.
  template <class Visit>
  void for_each_edge(const Visit& visit) const {
    std::vector<HalfedgeId> ring;
    for (const HalfedgeId last : sides()) {
      if (last < mate(last)) continue;
      ring.clear();
      for (HalfedgeId h = mate(last); h != last; h = mate(h)) ring.push_back(h);
      ring.push_back(last);
      visit(ring);
    }
  }

  Vector along(HalfedgeId h) const { return point(to(h)) - point(from(h)); }
  Vector longest_side(FaceId f) const;
  Vector area_vector(FaceId f) const;
  /// The unit vector at right angles to a side that points into its face. Zero if that has no area.
  Vector inward(HalfedgeId h) const;
  /// Whether the faces of two sides on one line lie on top of each other there.
  bool folded(HalfedgeId a, HalfedgeId b) const;

  /// Replaces each face by the loops that `rewriter` emits for it.
  void rewrite(const Rewriter& rewriter);
  void relabel(const std::function<VertexId(VertexId)>& label);
  /// Returns how many were marked.
  int drop_faces(const IdVector<FaceId, bool>& marked);

 private:
  struct Link {
    FaceId face;
    HalfedgeId next;
    HalfedgeId mate;
  };

  void link();

  const Mesh* input_;
  FaceList faces_;
  IdVector<FaceId, FaceId> input_faces_;
  IdVector<HalfedgeId, Vector> normals_;
  IdVector<HalfedgeId, Link> links_;
};

Vector area_vector(const PolygonSoup& soup, const SoupLoop& loop);

}  // namespace fairshell
