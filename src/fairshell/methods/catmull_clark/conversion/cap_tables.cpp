#include "fairshell/methods/catmull_clark/conversion/cap_tables.hpp"

namespace fairshell {

const CapFit& CapTables::fit(const CapShape& shape, CapGoal goal) {
  const std::lock_guard lock(mutex_);
  return fits_.try_emplace({shape, goal}, shape, seam_change(goal)).first->second;
}

const SmoothCap& CapTables::smooth_cap(int valence) {
  const std::lock_guard lock(mutex_);
  std::shared_ptr<const SmoothCap>& table = smooth_caps_[valence];
  if (!table) table = SmoothCap::of_valence(valence);
  return *table;
}

}  // namespace fairshell
