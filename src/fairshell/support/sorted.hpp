// Sets kept as sorted vectors.
#pragma once

#include <algorithm>
#include <vector>

namespace fairshell {

template <class T>
void sort_unique(std::vector<T>& items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

template <class T>
bool sorted_contains(const std::vector<T>& items, const T& item) {
  return std::binary_search(items.begin(), items.end(), item);
}

}  // namespace fairshell
