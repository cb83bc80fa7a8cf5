// Running code that cannot be trusted with a damaged file, where it can harm nothing.
#pragma once

#include <functional>
#include <string>

namespace fairshell {

struct Allowance {
  /// Beyond what the process has already.
  long long bytes = 0;
  int cpu_seconds = 0;
};

struct ChildResult {
  enum class End : char {
    done = 'd',
    threw = 'e',
    crashed = 'c',
    out_of_memory = 'm',
    out_of_time = 't'
  };
  End end = End::crashed;
  /// What the work returned, or the message of what it threw.
  std::string bytes;
};

/// Runs `work` in a forked copy of this process, which can open no file and prints nothing. It
/// must use no other thread. Throws ErrorCode::unreadable_file if the system refuses a process.
ChildResult run_in_child_process(const std::function<std::string()>& work,
                                 const Allowance& allowance);

}  // namespace fairshell
