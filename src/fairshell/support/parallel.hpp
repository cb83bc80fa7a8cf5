// Loops on oneTBB's threads. Results never depend on the number of threads.
#pragma once

#include <functional>

namespace fairshell {

/// Calls body(first, last) for consecutive blocks of `block_size` that cover [0, count). If several
/// blocks throw, the first of them decides the exception.
void parallel_blocks(int count, int block_size, const std::function<void(int, int)>& body);

/// The sum of term(first, last) over such blocks, added in their order.
double parallel_sum(int count, int block_size, const std::function<double(int, int)>& term);

/// Calls body(item) for every item of a vector or an IdRange.
template <class Range, class Body>
void parallel_for(const Range& range, const Body& body, int block_size = 64) {
  parallel_blocks(static_cast<int>(range.size()), block_size, [&](int first, int last) {
    for (int i = first; i < last; ++i) body(range[i]);
  });
}

/// Runs `work` with at most this many threads, or all for 0. Other callers are not affected.
void with_threads(int threads, const std::function<void()>& work);

}  // namespace fairshell
