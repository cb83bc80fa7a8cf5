// glibc gives each thread a heap of its own, and malloc_trim() leaves the free end of all but the
// main thread's mapped. So each end is first turned into a gap, by a block that is held beyond it.
#include "bench/heap.hpp"

#include <atomic>
#include <chrono>
#include <cstdlib>
#include <thread>
#include <vector>

#include <malloc.h>
#include <tbb/task_arena.h>

#include "fairshell/support/parallel.hpp"

namespace fairshell::test {
namespace {

/// Under the 128 KiB from which glibc maps a block by itself.
constexpr std::size_t heap_block = std::size_t{120} * 1024;
/// TBB does not promise that every worker will come.
constexpr std::chrono::seconds longest_wait{1};

/// In the calling thread's heap, which has at most this many free bytes. To be freed by the caller.
void* block_beyond(std::size_t free_bytes) {
  std::vector<void*> blocks(free_bytes / heap_block + 1);
  for (void*& block : blocks) block = std::malloc(heap_block);
  void* const last = std::malloc(heap_block);
  for (void* block : blocks) std::free(block);
  return last;
}

}  // namespace

void empty_heap() {
  const int threads = tbb::this_task_arena::max_concurrency();
  const std::size_t free_bytes = mallinfo2().fordblks;
  const std::thread::id caller = std::this_thread::get_id();
  const auto deadline = std::chrono::steady_clock::now() + longest_wait;
  std::vector<void*> held(threads, nullptr);
  std::atomic<int> arrived = 0;
  parallel_blocks(threads, 1, [&](int k, int /*last*/) {
    // Waiting keeps one thread from taking another's turn.
    ++arrived;
    while (arrived < threads && std::chrono::steady_clock::now() < deadline)
      std::this_thread::yield();
    if (std::this_thread::get_id() != caller) held[k] = block_beyond(free_bytes);
  });
  malloc_trim(0);
  for (void* block : held) std::free(block);
}

}  // namespace fairshell::test
