// Fewer page faults in work that fills the heap. The pages that the allocator is likely to hand out
// next are mapped many at a time, which is cheaper than a fault for each.
//
// These are hints that change no result. They need glibc and Linux 5.14, and do nothing elsewhere.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>

namespace fairshell {

/// For loops on any thread. Says that this thread has just allocated about so many bytes, in small
/// blocks that it keeps, and maps ahead every few dozen pages.
void prefault_after(std::size_t bytes);

/// For a known amount that this thread allocates while the object lives, in blocks of any size.
class PrefaultedHeap {
 public:
  explicit PrefaultedHeap(std::size_t bytes);

 private:
  /// Lies beyond the mapped pages, so that the allocator does not give them back.
  std::unique_ptr<void, void (*)(void*)> last_block_{nullptr, std::free};
};

}  // namespace fairshell
