#include "fairshell/methods/catmull_clark/conversion/cap_tables.hpp"

namespace fairshell {
namespace {

/// The tables of lower valences are made once in a process. Higher ones are rare, and large.
constexpr int lasting_valences = 9;

template <class Table>
const Table& table_among(std::map<int, std::shared_ptr<const Table>>& tables, int valence) {
  std::shared_ptr<const Table>& table = tables[valence];
  if (table) return *table;
  if (valence >= lasting_valences) return *(table = std::make_shared<Table>(valence));
  static std::array<std::once_flag, lasting_valences> made;
  static std::array<std::shared_ptr<const Table>, lasting_valences> lasting;
  std::call_once(made[valence], [&] { lasting[valence] = std::make_shared<Table>(valence); });
  return *(table = lasting[valence]);
}

}  // namespace

const CapFit& CapTables::fit(const CapShape& shape, CapGoal goal) {
  const std::lock_guard lock(mutex_);
  return fits_.try_emplace({shape, goal}, shape, seam_change(goal)).first->second;
}

const SmoothCap& CapTables::smooth_cap(int valence) {
  const std::lock_guard lock(mutex_);
  return table_among(smooth_caps_, valence);
}

const g2::Cap& CapTables::g2_cap(int valence) {
  const std::lock_guard lock(mutex_);
  return table_among(g2_caps_, valence);
}

}  // namespace fairshell
