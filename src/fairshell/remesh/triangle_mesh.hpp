// An oriented manifold triangle mesh that can be edited, with lines drawn along its edges.
#pragma once

#include <cstdint>
#include <vector>

#include <Eigen/Geometry>

#include "fairshell/mesh/topology.hpp"

namespace fairshell::remesh {

/// What runs along an edge. A feature is a sharp edge or the boundary.
enum class Line : std::uint8_t { none, cut, feature };

/// A corner is where features meet, end or turn sharply.
enum class VertexKind : std::uint8_t { smooth, on_feature, corner };

/// The half-edges of face f are 3f, 3f + 1 and 3f + 2. Edits carry a half-edge's record along when
/// they give it another number.
class TriangleMesh {
 public:
  struct Halfedge {
    VertexId from;
    HalfedgeId twin = {};
    /// A nearby half-edge of the mesh from which this one was made, on the same side of every
    /// feature. That of a feature lies on the same feature.
    HalfedgeId origin = {};
    Line line = Line::none;
    /// On a line: the right angles, counter-clockwise about `from`, up to the next line.
    std::int8_t right_angles = 2;
  };

  /// The half-edges that leave a vertex, counter-clockwise, as Topology::Fan.
  struct Fan {
    const TriangleMesh* mesh;
    HalfedgeId first;
    HalfedgeId current;
    Fan begin() const { return *this; }
    Fan end() const { return {mesh, first, {}}; }
    HalfedgeId operator*() const { return current; }
    void operator++() {
      current = mesh->twin(previous(current));
      if (current == first) current = {};
    }
    bool operator!=(const Fan& other) const { return current != other.current; }
  };

  static FaceId face(HalfedgeId h) { return FaceId(h.index() / 3); }
  static IdRange<HalfedgeId> sides(FaceId f) { return {3 * f.index(), 3 * f.index() + 3}; }
  static HalfedgeId next(HalfedgeId h) {
    return HalfedgeId(h.index() + (h.index() % 3 == 2 ? -2 : 1));
  }
  static HalfedgeId previous(HalfedgeId h) {
    return HalfedgeId(h.index() + (h.index() % 3 == 0 ? 2 : -1));
  }

  IdRange<VertexId> vertices() const { return points.ids(); }
  IdRange<FaceId> faces() const { return {0, halfedges.count() / 3}; }
  VertexId from(HalfedgeId h) const { return halfedges[h].from; }
  VertexId to(HalfedgeId h) const { return from(next(h)); }
  VertexId apex(HalfedgeId h) const { return from(previous(h)); }
  HalfedgeId twin(HalfedgeId h) const { return halfedges[h].twin; }
  Fan fan(VertexId v) const { return {this, outgoing[v], outgoing[v]}; }

  /// True for one half-edge of each edge that has not been removed.
  bool stands_for_edge(HalfedgeId h) const { return from(h).valid() && twin(h) < h; }
  bool is_line(HalfedgeId h) const { return halfedges[h].line != Line::none; }
  bool is_feature(HalfedgeId h) const { return halfedges[h].line == Line::feature; }
  bool is_smooth(VertexId v) const { return kinds[v] == VertexKind::smooth; }

  /// The line that follows `h`, or comes before it, round the faces on its left.
  HalfedgeId next_line(HalfedgeId h) const;
  HalfedgeId previous_line(HalfedgeId h) const;
  /// The angle from the line `h` to the next line about its first vertex.
  double sector_angle(HalfedgeId h) const;

  /// Calls visit(neighbour, a half-edge between the two), also for the last one on the boundary.
  template <class Visit>
  void for_each_neighbour(VertexId v, const Visit& visit) const {
    for (const HalfedgeId h : fan(v)) {
      visit(to(h), h);
      if (!twin(previous(h)).valid()) visit(apex(h), previous(h));
    }
  }

  const Point& start(HalfedgeId h) const { return points[from(h)]; }
  Vector along(HalfedgeId h) const { return points[to(h)] - start(h); }
  Point middle(HalfedgeId h) const { return (start(h) + points[to(h)]) / 2; }
  Point centre(FaceId f) const;
  /// Normal to the face, and as long as its area.
  Vector area_vector(FaceId f) const;
  Vector normal(FaceId f) const { return area_vector(f).normalized(); }
  Vector normal(VertexId v) const;
  /// The angle of the face at the vertex that `h` leaves.
  double angle(HalfedgeId h) const;
  /// The angle between the normals of an inner edge's faces, positive where it is convex.
  double bend(HalfedgeId h) const;
  /// The edge's weight in the Laplacian, kept positive so that harmonic maps do not fold.
  double cotangent_weight(HalfedgeId h) const;
  /// Whether the faces round `v` that lack `other` keep their sides, and some width, if it moves.
  bool keeps_normals(VertexId v, const Point& place, VertexId other = {}) const;

  VertexId add_vertex(const Point& point, VertexKind kind = VertexKind::smooth);
  /// Returns the half-edge from `a` to `b`. The face is not joined to any other.
  HalfedgeId add_face(VertexId a, VertexId b, VertexId c);
  /// Makes the two each other's twin. Either may be invalid.
  void join(HalfedgeId a, HalfedgeId b);
  /// Sets `outgoing`, once faces have been added and joined.
  void find_fans();
  void set_line(HalfedgeId h, Line line);

  /// Adds a vertex on the edge. `h` then ends there, and its second half is returned.
  HalfedgeId split(HalfedgeId h, const Point& point);
  bool can_flip(HalfedgeId h) const;
  void flip(HalfedgeId h);
  /// Whether collapsing keeps the topology of the surface and of its lines.
  bool can_collapse(HalfedgeId h) const;
  /// Merges the edge's first vertex into its second. What is removed stays until compact().
  void collapse(HalfedgeId h);
  /// Returns the former id of each vertex.
  IdVector<VertexId, VertexId> compact();

  IdVector<VertexId, Point> points;
  IdVector<VertexId, VertexKind> kinds;
  /// The first of each fan. Invalid for a vertex that was removed.
  IdVector<VertexId, HalfedgeId> outgoing;
  IdVector<HalfedgeId, Halfedge> halfedges;

 private:
  void place(HalfedgeId h, const Halfedge& record);
  HalfedgeId split_face(HalfedgeId h, VertexId middle);
  void remove_face(HalfedgeId h);
  void start_fan_near(HalfedgeId h);
};

}  // namespace fairshell::remesh
