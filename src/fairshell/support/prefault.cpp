// glibc cuts new blocks from the front of a large free one. So a large block that is allocated,
// mapped and freed again is where the next ones go.
#include "fairshell/support/prefault.hpp"

#include <algorithm>
#include <array>
#include <cstdint>

#ifdef __linux__
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace fairshell {

#if defined(__GLIBC__) && defined(MADV_POPULATE_WRITE) && !defined(__SANITIZE_ADDRESS__)

namespace {

/// Under the 128 KiB from which glibc maps a block by itself, or returns it to the system.
constexpr std::size_t prefault_block = std::size_t{120} * 1024;
/// Less than a block, since callers only estimate what they use.
constexpr std::size_t prefault_interval = std::size_t{96} * 1024;
/// Bounds the memory that a wrong estimate can waste.
constexpr std::size_t most_prefault_blocks = 64;

/// To be freed by the caller. Null if memory is short.
void* mapped_block() {
  static const std::size_t page = sysconf(_SC_PAGESIZE);
  char* const block = static_cast<char*>(std::malloc(prefault_block));
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(block) % page;
  if (block == nullptr || skipped + page > prefault_block) return block;
  char* const first = block + skipped;
  const std::size_t length = (prefault_block - skipped) / page * page;
  // Memory that the allocator has kept is mapped already, and asking that of one page is quicker.
  unsigned char resident = 0;
  mincore(first + length - page, page, &resident);
  if ((resident & 1) == 0) madvise(first, length, MADV_POPULATE_WRITE);
  return block;
}

}  // namespace

void prefault_after(std::size_t bytes) {
  thread_local std::size_t used = 0;
  used += bytes;
  if (used < prefault_interval) return;
  used = 0;
  std::free(mapped_block());
}

PrefaultedHeap::PrefaultedHeap(std::size_t bytes) {
  const std::size_t count = std::min(bytes / prefault_block, most_prefault_blocks);
  if (count == 0) return;
  std::array<void*, most_prefault_blocks> blocks{};
  for (std::size_t i = 0; i < count; ++i) blocks[i] = mapped_block();
  last_block_.reset(std::malloc(prefault_block));
  for (void* block : blocks) std::free(block);
}

#else

void prefault_after(std::size_t /*bytes*/) {}

PrefaultedHeap::PrefaultedHeap(std::size_t /*bytes*/) {}

#endif

}  // namespace fairshell
