#include "fairshell/render/lettering.hpp"

#include <map>

#include "fairshell/support/numbers.hpp"

namespace fairshell {
namespace {

using Path = std::vector<Eigen::Vector2d>;

/// Part of an ellipse, between two angles in degrees.
Path arc(double x, double y, double radius_x, double radius_y, double from = 0, double to = 360) {
  constexpr int steps = 20;
  Path path;
  for (int k = 0; k <= steps; ++k) {
    const double angle = radians(from + (to - from) * k / steps);
    path.emplace_back(x + radius_x * std::cos(angle), y + radius_y * std::sin(angle));
  }
  return path;
}

/// A digit is 10 tall, and a small letter 7.
struct Glyph {
  double width;
  std::vector<Path> paths;
};

const Glyph& glyph(char character) {
  static const Glyph space{2.5, {}};
  static const std::map<char, Glyph> glyphs{
      {'0', {6, {arc(3, 5, 3, 5)}}},
      {'1', {4, {{{0, 8}, {3, 10}, {3, 0}}}}},
      {'2', {6, {arc(3, 7.2, 2.8, 2.8, 165, -40), {{5.14, 5.4}, {0, 0}, {6, 0}}}}},
      {'3', {6, {arc(2.9, 7.7, 2.6, 2.3, 155, -90), arc(2.9, 2.7, 3, 2.7, 90, -160)}}},
      {'4', {6.5, {{{5, 0}, {5, 10}, {0, 2.8}, {6.5, 2.8}}}}},
      {'5', {6, {{{5.5, 10}, {1, 10}, {0.6, 5.5}}, arc(2.7, 3.2, 3.2, 3.2, 132, -148)}}},
      {'6', {6, {arc(3, 3, 3, 3), {{0.45, 4.6}, {4, 10}}}}},
      {'7', {6, {{{0, 10}, {6, 10}, {2, 0}}}}},
      {'8', {6, {arc(3, 7.7, 2.5, 2.3), arc(3, 2.7, 3, 2.7)}}},
      {'9', {6, {arc(3, 7, 3, 3), {{5.55, 5.4}, {2, 0}}}}},
      {'.', {0.6, {arc(0.3, 0.3, 0.3, 0.3)}}},
      {'-', {5, {{{0, 4.5}, {5, 4.5}}}}},
      {'+', {5, {{{0, 4.5}, {5, 4.5}}, {{2.5, 2}, {2.5, 7}}}}},
      {'D', {8, {{{3, 10}, {0, 10}, {0, 0}, {3, 0}}, arc(3, 5, 5, 5, -90, 90)}}},
      {'G', {9, {arc(4.6, 5, 4.6, 5, 45, 355), {{9.2, 4.6}, {5.2, 4.6}}}}},
      {'M', {9, {{{0, 0}, {0, 10}, {4.5, 2}, {9, 10}, {9, 0}}}}},
      {'a', {6.4, {arc(3.2, 3.5, 3.2, 3.5), {{6.4, 7}, {6.4, 0}}}}},
      {'c', {5.5, {arc(3.3, 3.5, 3.3, 3.5, 48, 312)}}},
      {'e', {6.4, {arc(3.2, 3.5, 3.2, 3.5, 3, 320), {{0, 3.7}, {6.4, 3.7}}}}},
      {'i', {0.4, {{{0.2, 0}, {0.2, 7}}, arc(0.2, 9.6, 0.2, 0.2)}}},
      {'n', {5.4, {{{0, 0}, {0, 7}}, arc(2.7, 4.3, 2.7, 2.7, 180, 0), {{5.4, 4.3}, {5.4, 0}}}}},
      {'r', {3.2, {{{0, 0}, {0, 7}}, arc(3, 4, 3, 3, 180, 82)}}},
      {'s', {4.6, {arc(2.3, 5.25, 2.2, 1.75, 25, 270), arc(2.3, 1.75, 2.3, 1.75, 90, -155)}}},
      {'t', {3.6, {{{1.6, 9.3}, {1.6, 0}}, {{0, 7}, {3.6, 7}}}}},
      {'u', {5.4, {{{5.4, 7}, {5.4, 0}}, arc(2.7, 2.7, 2.7, 2.7, 180, 360), {{0, 2.7}, {0, 7}}}}},
      {'v', {5.6, {{{0, 7}, {2.8, 0}, {5.6, 7}}}}},
  };
  const auto found = glyphs.find(character);
  return found == glyphs.end() ? space : found->second;
}

}  // namespace

std::vector<Line> lettering(std::string_view text, double x, double y, double height,
                            const Colour& colour) {
  constexpr double gap = 2.4;
  const double unit = height / 10;
  double width = -gap;
  for (const char character : text) width += glyph(character).width + gap;

  std::vector<Line> lines;
  double pen = -width / 2;
  const auto place = [&](const Eigen::Vector2d& p) {
    return Point(x + unit * (pen + p.x()), y + unit * p.y(), foreground);
  };
  for (const char character : text) {
    for (const Path& path : glyph(character).paths) {
      for (std::size_t k = 1; k < path.size(); ++k) {
        lines.push_back({place(path[k - 1]), place(path[k]), 0.6 * unit, colour});
      }
    }
    pen += glyph(character).width + gap;
  }
  return lines;
}

}  // namespace fairshell
