#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace fairshell {

struct Image {
  /// Red, green and blue in sRGB.
  using Pixel = std::array<std::uint8_t, 3>;

  int width = 0;
  int height = 0;
  /// By rows, from the top.
  std::vector<Pixel> pixels;

  Pixel& at(int column, int row) { return pixels[row * width + column]; }
  const Pixel& at(int column, int row) const { return pixels[row * width + column]; }
};

/// The contents of a PNG file.
std::string to_png(const Image& image);

}  // namespace fairshell
