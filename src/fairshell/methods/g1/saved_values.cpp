#include "fairshell/methods/g1/saved_values.hpp"

#include <algorithm>

namespace fairshell::g1 {
namespace {

template <class Visit>
void for_each_block(const Space& space, const Region& region, const Visit& visit) {
  for (const VertexId v : region.vertices) visit(space.unknowns(v));
  for (const EdgeId e : region.edges) visit(space.unknowns(e));
  for (const FaceId f : region.quads) visit(space.unknowns(f));
}

}  // namespace

SavedValues::SavedValues(const Space& space, const Region& region,
                         const std::vector<Vector>& values)
    : space_(space) {
  int size = 0;
  for_each_block(space, region, [&](const Block& block) {
    starts_.emplace_back(block.first, size);
    size += block.size;
  });
  copy_.reserve(size);
  for_each_block(space, region, [&](const Block& block) {
    std::copy_n(&values[block.first], block.size, std::back_inserter(copy_));
  });
}

void SavedValues::restore(const Region& part, std::vector<Vector>& values) const {
  for_each_block(space_, part, [&](const Block& block) {
    const auto start = std::lower_bound(starts_.begin(), starts_.end(), std::pair(block.first, 0));
    FAIRSHELL_ASSERT(start != starts_.end() && start->first == block.first);
    std::copy_n(&copy_[start->second], block.size, &values[block.first]);
  });
}

}  // namespace fairshell::g1
