#pragma once

#include <vector>

#include "fairshell/methods/g1/problem.hpp"

namespace fairshell::g1 {

/// A copy of a region's unknowns, from which any part of it can be put back.
class SavedValues {
 public:
  /// The space must outlive it.
  SavedValues(const Space& space, const Region& region, const std::vector<Vector>& values);

  void restore(const Region& part, std::vector<Vector>& values) const;

 private:
  const Space& space_;
  /// Where each block of unknowns starts in the space, in order, and where in the copy.
  std::vector<std::pair<int, int>> starts_;
  std::vector<Vector> copy_;
};

}  // namespace fairshell::g1
