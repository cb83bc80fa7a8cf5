// Half-edge connectivity of an oriented manifold polygon mesh.
#pragma once

#include <vector>

#include "fairshell/mesh.hpp"

namespace fairshell {

using EdgeId = Id<struct EdgeTag>;
/// A side of a face, and also the face's corner at which that side starts. It has the corner's
/// number in the FaceList. There are none outside the boundary.
using HalfedgeId = Id<struct HalfedgeTag>;

class Topology {
 public:
  /// The half-edges that leave a vertex, one in each face, counter-clockwise. On the boundary the
  /// first lies along it, and the last edge of all is that of previous() of the last half-edge.
  class Fan {
   public:
    struct Iterator {
      const Topology* topology;
      HalfedgeId first;
      HalfedgeId current;
      HalfedgeId operator*() const { return current; }
      void operator++() {
        current = topology->rotated(current);
        if (current == first) current = {};
      }
      bool operator!=(const Iterator& other) const { return current != other.current; }
    };

    Fan(const Topology& topology, HalfedgeId first) : topology_(&topology), first_(first) {}
    Iterator begin() const { return {topology_, first_, first_}; }
    Iterator end() const { return {topology_, first_, {}}; }

   private:
    const Topology* topology_;
    HalfedgeId first_;
  };

  Topology() = default;

  /// Joins faces along the vertex pairs they share. Throws ErrorCode::invalid_mesh unless that
  /// gives an oriented manifold that uses every vertex; repair a user's mesh first.
  Topology(FaceList faces, int vertex_count);

  /// Joins faces as `twins` says, so two vertices may have several edges between them.
  Topology(FaceList faces, int vertex_count, IdVector<HalfedgeId, HalfedgeId> twins);

  int vertex_count() const { return vertex_halfedges_.count(); }
  int edge_count() const { return edge_halfedges_.count(); }
  int face_count() const { return faces_.count(); }
  int halfedge_count() const { return twins_.count(); }

  IdRange<VertexId> vertices() const { return vertex_halfedges_.ids(); }
  IdRange<EdgeId> edges() const { return edge_halfedges_.ids(); }
  IdRange<FaceId> faces() const { return faces_.ids(); }
  IdRange<HalfedgeId> halfedges() const { return twins_.ids(); }
  const FaceList& face_list() const { return faces_; }

  FaceList::Loop vertices(FaceId f) const { return faces_[f]; }
  int side_count(FaceId f) const { return faces_[f].size(); }
  IdRange<HalfedgeId> halfedges(FaceId f) const {
    return {faces_.first_corner(f), faces_.first_corner(f) + side_count(f)};
  }

  VertexId from(HalfedgeId h) const { return faces_.corner_vertex(h.index()); }
  VertexId to(HalfedgeId h) const { return from(next(h)); }
  FaceId face(HalfedgeId h) const { return halfedge_faces_[h]; }
  EdgeId edge(HalfedgeId h) const { return halfedge_edges_[h]; }
  /// Which side of its face this is, from 0.
  int side(HalfedgeId h) const { return h.index() - faces_.first_corner(face(h)); }
  HalfedgeId next(HalfedgeId h) const {
    const int sides = side_count(face(h));
    return HalfedgeId(h.index() + (side(h) + 1 == sides ? 1 - sides : 1));
  }
  HalfedgeId previous(HalfedgeId h) const {
    return HalfedgeId(h.index() - 1 + (side(h) == 0 ? side_count(face(h)) : 0));
  }
  /// The same edge in the neighbouring face. Invalid on the boundary.
  HalfedgeId twin(HalfedgeId h) const { return twins_[h]; }
  /// The next half-edge counter-clockwise that leaves the same vertex. Invalid past the boundary.
  HalfedgeId rotated(HalfedgeId h) const { return twin(previous(h)); }

  /// The lower-numbered of the edge's half-edges, which gives the edge its direction.
  HalfedgeId halfedge(EdgeId e) const { return edge_halfedges_[e]; }
  /// The first of the vertex's fan.
  HalfedgeId halfedge(VertexId v) const { return vertex_halfedges_[v]; }
  Fan fan(VertexId v) const { return {*this, halfedge(v)}; }

  bool is_boundary(EdgeId e) const { return !twin(halfedge(e)).valid(); }
  bool is_boundary(VertexId v) const { return !twin(halfedge(v)).valid(); }
  int face_count(VertexId v) const;
  /// The number of edges.
  int valence(VertexId v) const { return face_count(v) + (is_boundary(v) ? 1 : 0); }

  bool all_quads() const;

 private:
  void number_edges_and_fans(int vertex_count);

  FaceList faces_;
  IdVector<HalfedgeId, HalfedgeId> twins_;
  IdVector<HalfedgeId, FaceId> halfedge_faces_;
  IdVector<HalfedgeId, EdgeId> halfedge_edges_;
  IdVector<EdgeId, HalfedgeId> edge_halfedges_;
  IdVector<VertexId, HalfedgeId> vertex_halfedges_;
};

}  // namespace fairshell
