// The linear space of G1 surfaces with four biquartic patches on each quad.
// G.-P. Bonneau and S. Hahmann, Flexible G1 interpolation of quad meshes, 2014, section 4.
#pragma once

#include <functional>
#include <map>
#include <vector>

#include "fairshell/methods/g1/quad_map.hpp"
#include "fairshell/numerics/sparse.hpp"
#include "fairshell/patches/patch_surface.hpp"

namespace fairshell::g1 {

/// The poles of a quad's four patches at index 8 j + i, without the middle row and column of the
/// 9 x 9 that lie halfway between their neighbours: a B-spline with a triple knot at 1/2.
using Net = std::array<Point, 64>;

/// The four patches, in the order of the quad's corners, all in the quad's own directions.
std::array<Piece, 4> pieces_of(const Net& net);

/// The fan of a vertex, cut into sectors at sharp and boundary edges. Their angles are those of a
/// smooth curve: 2 pi shared out between them, or pi on the boundary.
StarShape star_shape(const Topology& topology, const IdVector<EdgeId, bool>& sharp, VertexId v);

/// A range of unknowns.
struct Block {
  int first = 0;
  int size = 0;
};

/// One end of the curve along an edge.
struct CurveEnd {
  VertexId vertex;
  const Spoke* spoke;
};

/// Any values of the unknowns, each a point or a vector, give a surface that is G1 across the edges
/// that are not sharp. Those of the vertices come first, then those of the edges and the faces.
class Space {
 public:
  /// May change the angles and the tip of a vertex's star_shape().
  using ShapeRule = std::function<void(VertexId, StarShape&)>;

  /// Every face is a quad. The topology must outlive the space.
  Space(const Topology& quads, IdVector<EdgeId, bool> sharp, const ShapeRule& rule = {});
  Space(const Space&) = delete;
  Space& operator=(const Space&) = delete;

  const Topology& topology() const { return topology_; }
  int size() const { return first_face_unknown_ + 16 * topology_.face_count(); }

  /// Laid out as star(v) says, so the first is the vertex's position.
  Block unknowns(VertexId v) const { return {vertex_starts_[v], stars_[v]->size}; }
  /// The derivative across the edge, in four vectors. Across an inner sharp edge, four on each
  /// side.
  Block unknowns(EdgeId e) const;
  /// The 16 inner poles: for each corner in turn, its inner_poles as offsets from its vertex.
  Block unknowns(FaceId f) const { return {first_face_unknown_ + 16 * f.index(), 16}; }

  const Star& star(VertexId v) const { return *stars_[v]; }
  /// Where the half-edge starts, and where it ends.
  std::array<CurveEnd, 2> ends(HalfedgeId h) const;
  Join join(EdgeId e) const;
  QuadMap map(FaceId f) const;

  /// The poles as offsets from the quad's first vertex, which keeps their digits far from the
  /// origin.
  QuadPoles local_poles(FaceId f, const std::vector<Vector>& values) const;
  /// Sets the face's unknowns from such poles.
  void store_interior(FaceId f, const QuadPoles& poles, std::vector<Vector>& values) const;
  Net net(FaceId f, const std::vector<Vector>& values) const;
  /// The 64 x size() matrix that takes the unknowns to net().
  SparseMatrix net_matrix(FaceId f) const;

 private:
  template <class Unknowns>
  QuadPoles poles_from(FaceId f, const Unknowns& unknown) const;
  CornerMap::Side side_at_start(HalfedgeId h) const;

  const Topology& topology_;
  IdVector<EdgeId, bool> sharp_;
  std::map<StarShape, Star> distinct_stars_;
  IdVector<VertexId, const Star*> stars_;
  IdVector<HalfedgeId, int> fan_places_;
  IdVector<VertexId, int> vertex_starts_;
  IdVector<EdgeId, int> edge_starts_;
  int first_face_unknown_ = 0;
};

}  // namespace fairshell::g1
