// Benchmarks here report ratios between two pieces of work measured within one run, since those
// carry over to other machines where seconds do not.
#pragma once

#include <functional>

#include <benchmark/benchmark.h>

namespace fairshell::test {

using Work = std::function<void()>;

/// Left alone, the allocator keeps the pages of small work for its next round but returns those of
/// large work, so only that pays for fresh ones. Emptied, both start as in a new process.
enum class Heap { left_alone, emptied };

/// Times the two in turn, keeps the best time of each, and sets the counters `work_s`, `against_s`
/// and `ratio`, which is against_s / work_s.
void compare_times(benchmark::State& state, const Work& work, const Work& against,
                   Heap heap = Heap::left_alone);

/// By how many bytes the process's resident memory rises at most during the work.
double peak_memory(const Work& work);

/// As compare_times() on an emptied heap, with the counters `small_MB`, `large_MB` and
/// `memory_ratio` besides.
void compare_growth(benchmark::State& state, const Work& small, const Work& large);

/// For BENCHMARK(...)->Apply(): three rounds, shown in milliseconds.
void three_rounds(benchmark::internal::Benchmark* benchmark);

}  // namespace fairshell::test
