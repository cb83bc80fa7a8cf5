// A cage's surface, and all that is wrong with it.
#pragma once

#include <algorithm>
#include <tuple>

#include "fairshell/methods/catmull_clark/conversion/limit_surface.hpp"
#include "fairshell/methods/catmull_clark/fit/draft.hpp"
#include "fairshell/methods/catmull_clark/fit/goal.hpp"
#include "fairshell/quality/mesh_distance.hpp"

namespace fairshell::fit {

struct Attempt {
  Draft draft;
  /// Its provenance has the input's faces.
  LimitPatches patches;
  /// Only rough, unless it is sound.
  MeshDistance distance = {};
  /// Quads of the cage, in order: those that fold or pass through their neighbours, and those that
  /// pass through another sheet, such as the other side of a thin wall.
  std::vector<FaceId> tangled = {};
  std::vector<FaceId> touching = {};
  /// Also true if it only crosses where the mesh itself does, which nothing can mend.
  bool crosses = false;

  bool is_sound() const { return tangled.empty() && touching.empty(); }
  bool meets(double tolerance) const { return is_sound() && distance.largest <= tolerance; }
  /// A valid surface comes before a close one.
  bool is_better_than(const Attempt& other, double tolerance) const {
    const auto rank = [&](const Attempt& attempt) {
      return std::tuple(!attempt.is_sound(), std::max(attempt.distance.largest, tolerance),
                        attempt.tangled.size() + attempt.touching.size());
    };
    return rank(*this) < rank(other);
  }
};

/// Makes the exact surface, looks for folds and crossings, and measures its distance.
Attempt examine(Draft draft, const Goal& goal, const Progress& progress);

}  // namespace fairshell::fit
