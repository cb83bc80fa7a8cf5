#pragma once

#include "fairshell/mesh/split.hpp"
#include "fairshell/methods/g1/problem.hpp"

namespace fairshell::g1 {

/// The faces over which a surface lies, and the problem's quads within them.
class Polygons {
 public:
  /// Both must outlive it. They are the same cage unless the second is the split of the first.
  Polygons(const Cage& polygons, const Cage& quads)
      : cage(polygons), is_split(&polygons != &quads), quads_(quads.topology) {}

  IdRange<FaceId> quads_of(FaceId face) const {
    if (!is_split) return {face.index(), face.index() + 1};
    const int first = corner_quad(cage.topology.halfedges(face)[0]).index();
    return {first, first + cage.topology.side_count(face)};
  }

  FaceId face_of(FaceId quad) const {
    return is_split ? cage.topology.face(HalfedgeId(quad.index())) : quad;
  }

  /// The half-edge of a quad that starts where this one does, and along it.
  HalfedgeId start_of(HalfedgeId h) const { return is_split ? first_half(h) : h; }
  /// The one that ends where it does.
  HalfedgeId end_of(HalfedgeId h) const { return is_split ? second_half(cage.topology, h) : h; }

  /// Frees these vertices, and what the split has added on the edges and faces at them.
  Region region_round(std::vector<VertexId> vertices) const;

  /// The surface over a face's chart, counted from 0.
  std::vector<Piece> chart_pieces(const Space& space, const std::vector<Vector>& values,
                                  FaceId face, int chart) const;

  bool folds(const Space& space, const std::vector<Vector>& values, FaceId face) const;

  const Cage& cage;
  const bool is_split;

 private:
  const Topology& quads_;
};

}  // namespace fairshell::g1
