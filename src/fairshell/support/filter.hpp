// Choosing from a list.
#pragma once

#include <vector>

#include "fairshell/support/parallel.hpp"
#include "fairshell/support/sorted.hpp"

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

/// The items that a sorted list has too, in order and without repeats.
template <class Item>
std::vector<Item> also_in(std::vector<Item> items, const std::vector<Item>& sorted) {
  sort_unique(items);
  items.erase(std::remove_if(items.begin(), items.end(),
                             [&](const Item& item) { return !sorted_contains(sorted, item); }),
              items.end());
  return items;
}

}  // namespace fairshell
