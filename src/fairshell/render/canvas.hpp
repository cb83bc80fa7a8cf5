// A grid of samples over part of the picture, and what is seen at each.
#pragma once

#include <limits>
#include <vector>

#include "fairshell/render/scene.hpp"

namespace fairshell {

/// Linear red, green and blue, where 1 is white.
using Colour = Eigen::Array3d;

struct Sample {
  /// Has no sheet where the background is seen.
  SheetPoint at;
  double depth = -std::numeric_limits<double>::infinity();
  bool from_behind = false;
  Colour colour = Colour::Ones();

  bool covered() const { return at.sheet >= 0; }
};

/// A line with round ends, in pixels.
struct Line {
  Point from;
  Point to;
  double radius;
  Colour colour;
  double show_through = 0;
  /// Nothing is painted nearer to the axis than this.
  double inner_radius = 0;
};

/// A depth at which a line is never hidden.
inline constexpr double foreground = 1e30;

class Canvas {
 public:
  /// Samples lie at the middles of squares of `spacing` pixels, from the left edge and from the
  /// height `bottom`.
  Canvas(int columns, int rows, double spacing, double bottom);

  int columns() const { return columns_; }
  int rows() const { return rows_; }
  double spacing() const { return spacing_; }

  Sample& at(int column, int row) { return samples_[row * columns_ + column]; }
  const Sample& at(int column, int row) const { return samples_[row * columns_ + column]; }
  /// In pixels.
  Point position(int column, int row) const;

  /// The scene's vertices must be in pixels.
  void draw(const Scene& scene, const Scene::Triangle& triangle);
  /// Paints over the samples' colours.
  void draw(const Line& line);

 private:
  Point in_samples(const Point& pixel) const;

  int columns_;
  int rows_;
  double spacing_;
  double bottom_;
  std::vector<Sample> samples_;
};

}  // namespace fairshell
