// Moving a cage's points until its limit surface lies close to the reference.
#pragma once

#include "fairshell/methods/catmull_clark/fit/fairing.hpp"
#include "fairshell/methods/catmull_clark/fit/fold_barrier.hpp"
#include "fairshell/support/progress.hpp"

namespace fairshell::fit {

class Fitter {
 public:
  /// The cage must lie near the reference. Both arguments must outlive this.
  Fitter(AnchoredCage& anchored, const Goal& goal);

  /// Goes on until every gap is below `aim`, or that is out of reach. Returns the largest.
  double approach(double aim, const Progress& progress);

  const IdVector<VertexId, Point>& first_points() const { return first_points_; }
  /// For each quad, roughly the largest gap that least squares alone would leave.
  IdVector<FaceId, double> strains() const;

 private:
  double measure(Residuals::Effort effort);
  void reweigh(double aim);
  void gather_pulls(double sliding, Eigen::VectorXd& force);
  void step(double sliding);

  AnchoredCage& anchored_;
  IdVector<VertexId, Eigen::Matrix3d> freedoms_;
  IdVector<VertexId, Point> first_points_;
  Residuals residuals_;
  IdVector<VertexId, double> weights_;
  std::vector<double> target_weights_;
  /// From the cage to its first subdivision, and the transpose.
  SparseMatrix halving_;
  SparseMatrix halving_back_;
  SparseMatrix refinement_back_;
  SparseMatrix sampling_back_;
  FairingTerm fairing_;
  FoldBarrier barrier_;
  /// What the samples' weights come to at each vertex of the first subdivision.
  std::vector<Eigen::Matrix3d> stiffness_;
};

}  // namespace fairshell::fit
