// One cage, fitted and examined.
#pragma once

#include <optional>

#include "fairshell/methods/catmull_clark/conversion/limit_surface.hpp"
#include "fairshell/methods/catmull_clark/fit/anchored_cage.hpp"
#include "fairshell/methods/catmull_clark/fit/goal.hpp"
#include "fairshell/quality/folds.hpp"
#include "fairshell/quality/mesh_distance.hpp"

namespace fairshell::fit {

/// A fitted surface, and all that is wrong with it.
struct Attempt {
  Cage control;
  /// Its provenance has the input's faces.
  LimitPatches patches;
  MeshDistance distance = {};
  /// Quads of the cage, in order.
  std::vector<FaceId> folded = {};
  std::vector<FaceId> crossing = {};
  /// As in the options of its reference.
  std::vector<Point> rounded_spots = {};

  std::size_t faults() const { return folded.size() + crossing.size(); }
  bool meets(double tolerance) const { return faults() == 0 && distance.largest <= tolerance; }
  /// A valid surface comes before a close one.
  bool is_better_than(const Attempt& other) const {
    return std::pair(faults(), distance.largest) <
           std::pair(other.faults(), other.distance.largest);
  }
};

struct Outcome {
  /// Unset if the cage was plainly too coarse, and nothing was insisted on.
  std::optional<Attempt> best;
  /// For each quad, roughly the gap that it tends to leave.
  IdVector<FaceId, double> strains;
};

enum class Insist { no, yes };

/// Fits the cage's surface to the goal, and mends the faults that the exact surface turns out to
/// have.
Outcome attempt(AnchoredCage anchored, const Goal& goal, Insist insist, Progress progress);

}  // namespace fairshell::fit
