#pragma once

#include <string>

#include "fairshell/support/progress.hpp"

namespace fairshell {

/// A bar on standard error, if that is a terminal. It leaves nothing behind.
class ProgressLine {
 public:
  explicit ProgressLine(bool wanted);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { clear(); }

  /// For the work that fills the bar between these fractions.
  ProgressCallback between(double from, double to);
  void clear();

 private:
  void show(std::string text);

  bool visible_;
  std::string shown_;
};

}  // namespace fairshell
