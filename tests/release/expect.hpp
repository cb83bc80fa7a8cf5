// Frozen with release 1.0: what its two programs share.
#pragma once

#include <cmath>
#include <cstdlib>
#include <iostream>
#include <optional>

#include <fairshell/types.hpp>

#define EXPECT(...) expect((__VA_ARGS__), #__VA_ARGS__, __LINE__)

inline void expect(bool holds, const char* condition, int line) {
  if (holds) return;
  std::cerr << "line " << line << ": not true: " << condition << '\n';
  std::exit(1);
}

inline bool near(double a, double b) {
  return std::abs(a - b) < 1e-9;
}

/// The code of the Error that `work` throws, if any.
template <class Work>
std::optional<fairshell::ErrorCode> failure_of(const Work& work) {
  try {
    work();
  } catch (const fairshell::Error& error) {
    return error.code();
  }
  return std::nullopt;
}
