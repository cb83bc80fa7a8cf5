#include "cli/progress_line.hpp"

#include <algorithm>
#include <iostream>

#include <unistd.h>

namespace fairshell {

ProgressLine::ProgressLine(bool wanted) : visible_(wanted && ::isatty(STDERR_FILENO) != 0) {}

ProgressCallback ProgressLine::between(double from, double to) {
  if (!visible_) return {};
  return [this, from, to](std::string_view stage, double fraction) {
    const int percent =
        static_cast<int>(100 * (from + std::clamp(fraction, 0.0, 1.0) * (to - from)));
    std::string bar(percent / 5, '#');
    bar.resize(20, '.');
    show("[" + bar + "] " + std::to_string(percent) + "% " + std::string(stage));
    return true;
  };
}

void ProgressLine::clear() {
  if (shown_.empty()) return;
  show("");
  std::cerr << '\r';
}

void ProgressLine::show(std::string text) {
  if (text == shown_) return;
  const std::size_t leftover = shown_.size() - std::min(shown_.size(), text.size());
  std::cerr << '\r' + text + std::string(leftover, ' ');
  shown_ = std::move(text);
}

}  // namespace fairshell
