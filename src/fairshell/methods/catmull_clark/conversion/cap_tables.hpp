#pragma once

#include <map>
#include <memory>
#include <mutex>

#include "fairshell/methods/catmull_clark/conversion/g2_cap.hpp"
#include "fairshell/methods/catmull_clark/conversion/smooth_cap.hpp"

namespace fairshell {

/// Makes each fit and table once. Safe to share between threads.
class CapTables {
 public:
  const CapFit& fit(const CapShape& shape, CapGoal goal);
  const SmoothCap& smooth_cap(int valence);
  const g2::Cap& g2_cap(int valence);

 private:
  std::mutex mutex_;
  std::map<std::pair<CapShape, CapGoal>, CapFit> fits_;
  std::map<int, std::shared_ptr<const SmoothCap>> smooth_caps_;
  std::map<int, std::shared_ptr<const g2::Cap>> g2_caps_;
};

}  // namespace fairshell
