// The part of a fit's objective that keeps the surface from folding.
#pragma once

#include "fairshell/methods/catmull_clark/fit/residuals.hpp"

namespace fairshell::fit {

/// A sum of squares over the places where a fold is near, linear in a move of the cage's points.
class FoldBarrier {
 public:
  /// `halving` takes the cage to its first subdivision. The first three must outlive this.
  FoldBarrier(const Cage& cage, const Residuals& residuals, const SparseMatrix& halving,
              double tolerance);

  /// For the samples as they are now.
  void update();
  /// Whether the surface is well beyond the barrier somewhere.
  bool is_breached() const { return breached_; }

  /// As those of FairingTerm, but added to the last argument.
  void add_force(Eigen::VectorXd& force) const;
  void add_stiffness_times(const Eigen::VectorXd& move, Eigen::VectorXd& image) const;
  void add_diagonal(std::vector<Eigen::Matrix3d>& blocks) const;

 private:
  struct Row {
    /// Over the samples, and then over the cage's points.
    std::vector<std::pair<int, Vector>> gradient;
    /// How far they should move along it.
    double shortfall;
  };

  /// Of a quad of the grid, at a sample.
  struct Corner {
    HalfedgeId halfedge;
    VertexId first;
    VertexId last;
    /// From the sample to those two.
    Vector a;
    Vector b;
  };

  struct Findings {
    std::vector<Row> rows;
    bool breached = false;
  };

  Vector normal_of(const std::vector<Corner>& sector, VertexId sample) const;
  void inspect(const std::vector<Corner>& sector, VertexId sample, Findings& findings);
  void inspect_sharp_vertex(VertexId v);

  const Cage& cage_;
  const Residuals& residuals_;
  const SparseMatrix& halving_;
  double tolerance_;
  /// The area that each corner had at first.
  IdVector<HalfedgeId, float> first_areas_;
  std::vector<Row> rows_;
  bool breached_ = false;
};

}  // namespace fairshell::fit
