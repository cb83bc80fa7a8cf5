#include "bench/ratios.hpp"

#include <algorithm>
#include <chrono>
#include <fstream>
#include <limits>
#include <string>

#include "bench/heap.hpp"

namespace fairshell::test {
namespace {

double seconds_of(const Work& work, Heap heap) {
  if (heap == Heap::emptied) empty_heap();
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

double status_bytes(const std::string& key) {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != key) continue;
  double kilobytes = 0;
  status >> kilobytes;
  return 1024 * kilobytes;
}

}  // namespace

void compare_times(benchmark::State& state, const Work& work, const Work& against, Heap heap) {
  double work_seconds = std::numeric_limits<double>::infinity();
  double against_seconds = work_seconds;
  for ([[maybe_unused]] const auto round : state) {
    work_seconds = std::min(work_seconds, seconds_of(work, heap));
    against_seconds = std::min(against_seconds, seconds_of(against, heap));
  }
  state.counters["work_s"] = work_seconds;
  state.counters["against_s"] = against_seconds;
  state.counters["ratio"] = against_seconds / work_seconds;
}

double peak_memory(const Work& work) {
  empty_heap();
  std::ofstream("/proc/self/clear_refs") << 5;  // Resets the high-water mark.
  const double before = status_bytes("VmRSS:");
  work();
  return status_bytes("VmHWM:") - before;
}

void compare_growth(benchmark::State& state, const Work& small, const Work& large) {
  const double small_bytes = peak_memory(small);
  const double large_bytes = peak_memory(large);
  compare_times(state, small, large, Heap::emptied);
  state.counters["small_MB"] = small_bytes / 1e6;
  state.counters["large_MB"] = large_bytes / 1e6;
  state.counters["memory_ratio"] = large_bytes / small_bytes;
}

void three_rounds(benchmark::internal::Benchmark* benchmark) {
  benchmark->Iterations(3)->UseRealTime()->Unit(benchmark::kMillisecond);
}

}  // namespace fairshell::test
