#pragma once

#include <vector>

#include "fairshell/support/parallel.hpp"

namespace fairshell {

/// The items that `accepts`, in their order. It is called from several threads.
template <class Item, class Predicate>
std::vector<Item> parallel_filter(const std::vector<Item>& items, const Predicate& accepts) {
  std::vector<char> accepted(items.size());
  parallel_blocks(static_cast<int>(items.size()), 32, [&](int first, int last) {
    for (int i = first; i < last; ++i) accepted[i] = accepts(items[i]) ? 1 : 0;
  });
  std::vector<Item> chosen;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (accepted[i] != 0) chosen.push_back(items[i]);
  }
  return chosen;
}

}  // namespace fairshell
