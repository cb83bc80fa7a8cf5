// The gaps between a cage's limit surface and the reference, seen from both.
#pragma once

#include "fairshell/methods/catmull_clark/fit/anchored_cage.hpp"
#include "fairshell/methods/catmull_clark/fit/goal.hpp"
#include "fairshell/methods/catmull_clark/fit/stencils.hpp"

namespace fairshell::fit {

/// The surface is sampled at the vertices of the cage's second subdivision, sixteen to a quad.
class Residuals {
 public:
  struct Sample {
    /// To the nearest point of the reference, or of its feature.
    Vector to_mesh = Vector::Zero();
    /// Of the reference there; for a sample on a feature, its tangent.
    Vector axis = Vector::Zero();
  };

  /// From the nearest point of the surface to a target.
  struct Match {
    HalfedgeId foot;
    VertexId sample = {};
    Vector gap = Vector::Zero();
  };

  enum class Effort {
    /// Walks on from the last matches, and passes over the targets that lay well within reach.
    quick,
    /// Also searches in space, where a walk ends far away.
    thorough,
  };

  /// `halved` is the cage's first subdivision. The goal must outlive this.
  Residuals(const AnchoredCage& halved, const Goal& goal);

  /// For the surface of these points of the first subdivision.
  void measure(const std::vector<Point>& halved_points, Effort effort);

  const IdVector<VertexId, Sample>& samples() const { return samples_; }
  /// One for each target.
  const std::vector<Match>& matches() const { return matches_; }
  /// The second subdivision, whose vertices are the samples, and their places.
  const Cage& grid() const { return fine_.cage; }
  const IdVector<VertexId, Point>& places() const { return surface_.points; }
  remesh::VertexKind kind(VertexId sample) const { return fine_.kinds[sample]; }
  /// From the first subdivision to the second.
  const SparseMatrix& refinement() const { return refinement_; }
  /// From the second subdivision to the samples.
  const SparseMatrix& sampling() const { return sampling_; }

  /// The largest of the samples' values in each quad of the cage.
  IdVector<FaceId, double> largest_by_quad(const IdVector<VertexId, double>& values) const;
  /// How far the reference at a sample lies in front of its nearest part that faces the other way:
  /// positive in a thin wall, negative in a narrow gap, and zero if there is none near.
  double thickness_at(VertexId sample) const;
  std::vector<VertexId> samples_in(const std::vector<FaceId>& quads) const;

 private:
  void measure_to_mesh(Effort effort);
  TriangleTree coarse_tree() const;
  Match match_from(HalfedgeId start, const Point& point) const;
  Match search_for(const Target& target, const TriangleTree& coarse) const;
  void measure_to_targets(Effort effort);

  const Goal& goal_;
  const remesh::TriangleMesh& reference_;
  AnchoredCage fine_;
  SparseMatrix refinement_;
  SparseMatrix sampling_;
  /// The samples, joined by triangles.
  remesh::TriangleMesh surface_;
  IdVector<VertexId, Sample> samples_;
  std::vector<Match> matches_;
};

}  // namespace fairshell::fit
