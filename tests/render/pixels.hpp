#pragma once

#include "fairshell/render/image.hpp"

namespace fairshell::test {

template <class Predicate>
int count_pixels(const Image& image, const Predicate& accepts) {
  int count = 0;
  for (const auto& [red, green, blue] : image.pixels) count += accepts(red, green, blue) ? 1 : 0;
  return count;
}

inline bool is_glaze(int red, int /*green*/, int blue) {
  return blue > red + 15;
}

inline bool is_back(int red, int green, int blue) {
  return red > green + 10 && red > blue + 15;
}

}  // namespace fairshell::test
