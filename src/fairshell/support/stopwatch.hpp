#pragma once

#include <chrono>
#include <string>

#include "fairshell/report.hpp"

namespace fairshell {

/// Enters the time of each stage in a report.
class Stopwatch {
 public:
  explicit Stopwatch(Report& report) : report_(report) {}

  /// Ends the stage that began with the stopwatch or with the previous call.
  void lap(std::string stage) {
    const Clock::time_point now = Clock::now();
    report_.seconds.push_back(
        {std::move(stage), std::chrono::duration<double>(now - start_).count()});
    start_ = now;
  }

 private:
  using Clock = std::chrono::steady_clock;
  Report& report_;
  Clock::time_point start_ = Clock::now();
};

}  // namespace fairshell
