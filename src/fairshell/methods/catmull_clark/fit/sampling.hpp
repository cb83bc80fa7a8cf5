// Points of a cage's surface as linear maps of its points.
#pragma once

#include <array>
#include <vector>

#include "fairshell/mesh/cage.hpp"
#include "fairshell/numerics/sparse.hpp"

namespace fairshell::fit {

/// The quads that these become in the next subdivision.
std::vector<FaceId> quarters_of(const std::vector<FaceId>& quads);

/// Sixteen samples in each of some quads. They are vertices of the second subdivision, moved as in
/// the third, so that the triangles between them straddle the limit.
class Sampling {
 public:
  /// `halved` is the cage's first subdivision.
  Sampling(const Cage& cage, const Cage& halved, const std::vector<FaceId>& quads);

  /// From the cage to its first subdivision, and from that to the samples.
  PointMatrix halved(const PointMatrix& points) const;
  PointMatrix places(const PointMatrix& halved) const;
  /// The transposes of those.
  PointMatrix onto_cage(const PointMatrix& at_halved) const;
  PointMatrix onto_halved(const PointMatrix& at_samples) const;

  std::vector<std::array<int, 3>> triangles;
  /// For each sample, whether it lies off the creases and the boundary.
  std::vector<bool> is_smooth;

 private:
  std::array<SparseMatrix, 3> steps_;
  std::array<SparseMatrix, 3> steps_back_;
};

}  // namespace fairshell::fit
