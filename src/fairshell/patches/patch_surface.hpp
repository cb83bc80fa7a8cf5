// The one type in which every method ends, and all that layouts, checks, pictures and the bridge
// know.
#pragma once

#include <optional>
#include <vector>

#include "fairshell/mesh/cage.hpp"
#include "fairshell/mesh/charts.hpp"
#include "fairshell/options.hpp"
#include "fairshell/patches/bezier.hpp"

namespace fairshell {

/// How the faces on the two sides of an edge meet, from weakest to strongest.
enum class Join : std::uint8_t {
  sharp,       ///< They share the curve alone. Boundary edges are sharp.
  tangent,     ///< G1.
  parametric,  ///< C1 when the faces' charts are laid side by side, so one B-spline can span both.
};

/// A polynomial over part of a chart.
struct Piece {
  /// For each bound t, 1 - t must be exact, so that neighbouring charts agree on where pieces meet.
  /// Dyadic fractions are, and so is whatever mirror_exact() returns.
  Rect domain;
  BezierPatch patch;

  /// At chart parameters, with derivatives in them.
  Frame frame(double u, double v) const;
};

/// The nearest parameter in [0, 1] that may bound a piece.
inline double mirror_exact(double t) {
  return 1 - (1 - t);
}

/// The pieces of a chart tile it and meet C1, with T-junctions anywhere. The charts of one polygon
/// meet G1. Neighbours give a shared curve the same parameterisation, and du x dv points outward.
struct PatchSurface {
  PatchSurface() = default;
  /// No pieces yet, and every inner edge tangent.
  PatchSurface(Topology domain, Provenance origins);

  Topology topology;
  Charts charts;
  /// The charts of a hole have none.
  IdVector<ChartId, std::vector<Piece>> pieces;
  IdVector<EdgeId, Join> joins;
  /// Vertices, in order, at which du x dv vanishes or has no limit, though nothing folds.
  std::vector<VertexId> singular_vertices;
  /// With g2, pieces that meet C1 meet C2, and those that meet G1 meet G2. That fails only in the
  /// faces round the g1_vertices, and of their edges only on those that end there.
  Continuity continuity = Continuity::g1;
  /// In order.
  std::vector<VertexId> g1_vertices;
  Provenance provenance;

  bool is_hole(FaceId f) const { return pieces[charts.of(f)[0]].empty(); }
  int piece_count() const;

  /// Across a smooth edge, and between the pieces of a face.
  Continuity continuity_across(EdgeId e) const;
  Continuity continuity_within(FaceId f) const;

  /// The first piece that holds the point, by a linear search. The chart must not be a hole's.
  const Piece& piece_at(const ChartPoint& at) const;
  Frame frame(const ChartPoint& at) const { return piece_at(at).frame(at.u, at.v); }
  /// In the first face of its fan that is no hole, if there is one.
  std::optional<Frame> frame(VertexId v) const;
};

/// Moves a piece from the chart of a quad's corner_quad() into the chart of the whole quad.
Piece moved_into_quad(const Piece& piece, int corner);

/// The same surface over the faces of `coarse`, given one over split_into_quads(coarse). Within
/// each quad of `coarse` it must be C1.
PatchSurface unsplit(PatchSurface fine, const Topology& coarse);

}  // namespace fairshell
