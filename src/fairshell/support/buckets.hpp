#pragma once

#include <numeric>
#include <vector>

#include "fairshell/types.hpp"

namespace fairshell {

/// Ids grouped by a small key, in linear time. Each bucket starts out in ascending order.
template <class IdType>
class Buckets {
 public:
  template <class Pointer>
  struct Range {
    Pointer first;
    Pointer last;
    Pointer begin() const { return first; }
    Pointer end() const { return last; }
    int size() const { return static_cast<int>(last - first); }
  };

  /// key_of(id) lies in [0, count).
  template <class KeyOf>
  Buckets(IdRange<IdType> ids, int count, const KeyOf& key_of)
      : starts_(count + 2, 0), ids_(ids.size()) {
    for (const IdType id : ids) ++starts_[key_of(id) + 2];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (const IdType id : ids) ids_[starts_[key_of(id) + 1]++] = id;
  }

  int count() const { return static_cast<int>(starts_.size()) - 2; }
  Range<IdType*> operator[](int key) {
    return {ids_.data() + starts_[key], ids_.data() + starts_[key + 1]};
  }
  Range<const IdType*> operator[](int key) const {
    return {ids_.data() + starts_[key], ids_.data() + starts_[key + 1]};
  }

 private:
  std::vector<int> starts_;
  std::vector<IdType> ids_;
};

}  // namespace fairshell
