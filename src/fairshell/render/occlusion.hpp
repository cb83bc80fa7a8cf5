// Soft shadows: how much of a studio's light reaches each visible point.
#pragma once

#include <vector>

#include "fairshell/render/camera.hpp"
#include "fairshell/render/canvas.hpp"

namespace fairshell {

/// Towards the main light, in the picture's directions.
inline Vector key_light() {
  return Vector(-0.5, 0.65, 0.57).normalized();
}

/// The unit normal on the side that is seen, in the picture's directions.
Vector seen_normal(const Scene& scene, const Camera& camera, const Sample& sample);

/// Measured on a coarse canvas with depth maps from many directions, then smoothed along surfaces.
class Occlusion {
 public:
  /// The scene is in pixels and drawn on `preview`. It stands on a floor that is square to `up`.
  Occlusion(const Scene& scene, const Camera& camera, const Canvas& preview, const Vector& up);

  /// From 0 in full shadow to 1 in the open.
  double on_surface(const Point& position, const Vector& normal) const;
  /// The same for the floor behind a point of the picture. Shadows fade towards its edges.
  double on_floor(const Point& position) const;

 private:
  struct Probe {
    Point position = Point::Zero();
    /// Zero where nothing is seen.
    Vector normal = Vector::Zero();
    double light = 1;
  };
  using Probes = std::vector<Probe>;

  double likeness(const Probe& a, const Probe& b) const;
  void smooth(Probes& probes, int stride_x, int stride_y) const;
  double interpolate(const Probes& probes, const Probe& at) const;
  Probe floor_probe(const Point& position) const;

  int columns_;
  int rows_;
  double spacing_;
  Vector up_;
  double floor_height_;
  Probes surface_;
  Probes floor_;
};

}  // namespace fairshell
