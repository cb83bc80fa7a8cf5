#include "fairshell/support/parallel.hpp"

#include <algorithm>
#include <exception>
#include <mutex>
#include <numeric>
#include <vector>

#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

namespace fairshell {

void parallel_blocks(int count, int block_size, const std::function<void(int, int)>& body) {
  if (count <= 0) return;
  if (count <= block_size) return body(0, count);

  const int blocks = (count - 1) / block_size + 1;
  std::mutex failure_lock;
  std::exception_ptr failure;
  int failed_block = blocks;
  tbb::parallel_for(0, blocks, [&](int block) {
    try {
      const int first = block * block_size;
      body(first, first + std::min(block_size, count - first));
    } catch (...) {
      const std::lock_guard<std::mutex> guard(failure_lock);
      if (block > failed_block) return;
      failed_block = block;
      failure = std::current_exception();
    }
  });
  if (failure) std::rethrow_exception(failure);
}

double parallel_sum(int count, int block_size, const std::function<double(int, int)>& term) {
  std::vector<double> terms(count / block_size + 1, 0.0);
  parallel_blocks(count, block_size,
                  [&](int first, int last) { terms[first / block_size] = term(first, last); });
  return std::accumulate(terms.begin(), terms.end(), 0.0);
}

void with_threads(int threads, const std::function<void()>& work) {
  if (threads <= 0) return work();
  tbb::task_arena(std::min(threads, tbb::info::default_concurrency())).execute(work);
}

}  // namespace fairshell
