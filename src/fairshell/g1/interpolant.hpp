// A G1 surface through the vertices of any polygon mesh.
// G.-P. Bonneau and S. Hahmann, Flexible G1 interpolation of quad meshes, 2014.
#pragma once

#include <optional>
#include <vector>

#include "fairshell/g1/problem.hpp"
#include "fairshell/support/progress.hpp"

namespace fairshell::g1 {

/// The paper needs quads, each of whose corners opens to less than 180 degrees. So faces with wider
/// corners are inset, and then, unless all are quads, every face is split once. The positions of
/// the vertices that this adds are degrees of freedom.
class Interpolant {
 public:
  /// The normals are of unit length, at vertices of the cage that have one tangent plane.
  Interpolant(const Cage& cage, const std::vector<VertexNormal>& normals, const G1Options& options,
              const Progress& progress = {});

  /// Over the cage's faces, followed by those that the insets add.
  PatchSurface surface() const;

  double energy() const;
  int iterations() const { return iterations_; }
  const Problem& problem() const { return problem_; }
  const std::vector<Vector>& values() const { return values_; }

 private:
  /// The topology of surface(), where that is not the problem's.
  std::optional<Topology> unsplit_;
  Problem problem_;
  std::vector<Vector> values_;
  int iterations_ = 0;
};

}  // namespace fairshell::g1
