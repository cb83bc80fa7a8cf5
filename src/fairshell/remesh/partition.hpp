// A triangle mesh that lines divide into patches.
#pragma once

#include <vector>

#include "fairshell/remesh/guide.hpp"

namespace fairshell::remesh {

/// Half-edges of lines, end to end.
using Chain = std::vector<HalfedgeId>;

/// Faces that are connected without crossing a line.
struct Patch {
  std::vector<FaceId> faces;
  /// Each has the patch on its left, and starts at a corner if it has one.
  std::vector<Chain> loops;
  int genus = 0;
  /// Of the loops. A corner of three right angles or more is reflex, and one of a single is convex.
  int convex_corners = 0;
  int reflex_corners = 0;
  int singularities = 0;
  /// Its area in quads of the guide's size.
  double quads = 0;

  bool is_disc() const { return genus == 0 && loops.size() == 1; }
};

/// A place where a cut may leave a line.
struct Port {
  /// The line, which leaves the same vertex.
  HalfedgeId line;
  /// From that line to the cut.
  int right_angles = 1;
};

/// A path through the inner vertices of a patch, between two ports or else closed.
struct CutPath {
  Chain path;
  Port start = {};
  Port end = {};
};

class Partition {
 public:
  /// The features are the first lines.
  Partition(TriangleMesh mesh, double tolerance);

  const TriangleMesh& mesh() const { return mesh_; }
  const Guide& guide() const { return guide_; }
  Guide& guide() { return guide_; }

  bool on_line(VertexId v) const { return line_counts_[v] > 0; }
  /// Whether lines meet or turn here.
  bool is_node(VertexId v) const {
    return line_counts_[v] > 2 || mesh_.kinds[v] == VertexKind::corner;
  }
  int right_angles(HalfedgeId line) const { return mesh_.halfedges[line].right_angles; }

  Patch patch_of(FaceId seed) const;
  std::vector<Patch> patches() const;
  /// The loop, divided at its corners.
  std::vector<Chain> sides(const Chain& loop) const;
  /// The length of each edge of a side in quads, as if the side did not zigzag.
  std::vector<double> lengths_in_quads(const Chain& side) const;

  /// Splits the inner edges between two lines, so that a cut can reach every part of the patch.
  /// Returns the patch as it is afterwards.
  Patch make_room(const Patch& patch);
  /// Splits the edges that span several quads, at points of the mesh of their origins.
  void resolve_densities(const TriangleMesh& origin);
  void add(const CutPath& cut);
  /// Undoes add().
  void remove(const CutPath& cut);
  /// Makes each triangle a patch.
  void shatter(const Patch& patch);

 private:
  VertexId split(HalfedgeId h);
  void split_edges_of_many_quads(const TriangleMesh& origin);
  void count_line(HalfedgeId h, int change);
  void trace_loops(const Chain& border, Patch& patch) const;

  TriangleMesh mesh_;
  Guide guide_;
  IdVector<VertexId, int> line_counts_;
};

}  // namespace fairshell::remesh
