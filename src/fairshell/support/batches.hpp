// Long parallel loops, cut into batches. Between two batches the caller's thread reports progress,
// and so gives the user the chance to cancel.
#pragma once

#include <algorithm>

#include "fairshell/support/parallel.hpp"
#include "fairshell/support/progress.hpp"

namespace fairshell {

/// Enough to keep many threads busy, and few enough to report several times a second.
inline constexpr int blocks_per_batch = 256;

/// Each batch is twice as large as the one before, up to the largest.
struct BatchSizes {
  int first;
  int largest = first;
};

/// Calls body(first, last) for consecutive batches that cover [0, count).
template <class Body>
void in_batches(int count, BatchSizes sizes, const Progress& progress, const Body& body) {
  for (int first = 0, size = sizes.first; first < count;) {
    progress.report(static_cast<double>(first) / count);
    const int last = std::min(count, first + size);
    body(first, last);
    first = last;
    size = std::min(2 * size, sizes.largest);
  }
}

/// parallel_blocks() that reports its progress.
template <class Body>
void parallel_blocks(int count, int block_size, const Progress& progress, const Body& body) {
  in_batches(count, {blocks_per_batch * block_size}, progress, [&](int start, int end) {
    parallel_blocks(end - start, block_size,
                    [&](int first, int last) { body(start + first, start + last); });
  });
}

/// parallel_for() that reports its progress.
template <class Range, class Body>
void parallel_for(const Range& range, const Progress& progress, const Body& body,
                  int block_size = 64) {
  parallel_blocks(static_cast<int>(range.size()), block_size, progress, [&](int first, int last) {
    for (int i = first; i < last; ++i) body(range[i]);
  });
}

}  // namespace fairshell
