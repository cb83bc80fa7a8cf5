#pragma once

#include <optional>

#include "fairshell/types.hpp"

namespace fairshell {

enum class Style {
  shaded,     ///< Glazed, in soft light.
  isophotes,  ///< Bands of equal slope to one light.
  zebra,      ///< The reflection of a striped tunnel.
  curvature,  ///< In colour, with a scale.
  distance,   ///< From a mesh, likewise.
};

enum class CurvatureKind { mean, gaussian };

enum class Axis { x, y, z };

/// Where the eye is, in degrees. With z up, azimuth 0 looks from -y and 90 from +x; with y up, from
/// +z and +x; with x up, from -z and +y.
struct View {
  double azimuth = 30;
  double elevation = 20;
};

/// A ball that fills the picture.
struct Focus {
  Point centre = Point::Zero();
  double radius = 1;
};

struct RenderOptions {
  Style style = Style::shaded;
  int width = 1000;
  int height = 1000;
  View view;
  Axis up = Axis::z;
  /// By default the whole subject is shown.
  std::optional<Focus> focus;

  /// The number of dark stripes or bands in half a turn.
  int stripes = 12;
  CurvatureKind curvature = CurvatureKind::mean;
  /// The scale runs from minus this to this. By default it holds nine tenths of what is seen.
  std::optional<double> curvature_range;
  /// The same for distances. By default it holds all that is seen.
  std::optional<double> distance_range = {};

  bool has_scale() const { return style == Style::curvature || style == Style::distance; }
};

}  // namespace fairshell
