#include "fairshell/render/shading.hpp"

#include <algorithm>

#include "fairshell/render/occlusion.hpp"

namespace fairshell {
namespace {

double smooth_step(double from, double to, double x) {
  const double t = std::clamp((x - from) / (to - from), 0.0, 1.0);
  return t * t * (3 - 2 * t);
}

Vector reflected_ray(const Vector& normal) {
  return 2 * normal.z() * normal - Vector::UnitZ();
}

/// A rectangular lamp with soft edges, whose half sizes are tangents of angles.
class SoftBox {
 public:
  SoftBox(const Vector& direction, double half_width, double half_height, double brightness)
      : half_width_(half_width), half_height_(half_height), brightness_(brightness) {
    const Vector forward = direction.normalized();
    const Vector side = Vector::UnitY().cross(forward).normalized();
    axes_ << side, forward.cross(side), forward;
  }

  double seen_along(const Vector& ray) const {
    const Vector local = axes_.transpose() * ray;
    if (local.z() <= 0) return 0;
    return brightness_ * smooth_step(1.35, 0.55, std::abs(local.x()) / (local.z() * half_width_)) *
           smooth_step(1.5, 0.4, std::abs(local.y()) / (local.z() * half_height_));
  }

 private:
  Eigen::Matrix3d axes_;
  double half_width_;
  double half_height_;
  double brightness_;
};

double studio_seen_along(const Vector& ray) {
  static const SoftBox key({-0.7, 0.45, 0.55}, 0.26, 0.55, 14);
  static const SoftBox strip({0.95, 0.15, -0.15}, 0.16, 0.9, 5);
  return 0.35 + 0.55 * smooth_step(-0.5, 0.6, ray.y()) + key.seen_along(ray) +
         strip.seen_along(ray);
}

/// Whether an angle falls in a dark stripe.
bool in_stripe(double angle, int stripes) {
  return std::cos(2 * stripes * angle) < 0;
}

}  // namespace

Colour srgb(unsigned code) {
  const Colour encoded = Colour((code >> 16U) & 255U, (code >> 8U) & 255U, code & 255U) / 255;
  return (encoded <= 0.04045).select(encoded / 12.92, ((encoded + 0.055) / 1.055).pow(2.4));
}

Colour body_colour(Finish finish, bool from_behind) {
  static const Colour glaze = srgb(0x3f8fa8);
  static const Colour clay = srgb(0xeadfcd);
  static const Colour back = srgb(0xe8923c);
  if (from_behind) return back;
  return finish == Finish::glazed ? glaze : clay;
}

Colour in_studio(const Colour& body, Finish finish, const Vector& normal, double light) {
  const double key = std::pow((1 + normal.dot(key_light())) / 2, 3);
  const double fill = std::pow((1 + normal.dot(Vector(0.8, -0.36, 0.48))) / 2, 3);
  const Colour diffuse = body * (0.14 + 0.92 * key + 0.2 * fill) * (0.15 + 0.85 * light);
  if (finish == Finish::matt) return diffuse + 0.12 * light * body;
  const double mirrored = 0.04 + 0.45 * std::pow(1 - std::clamp(normal.z(), 0.0, 1.0), 4);
  return (1 - mirrored) * diffuse +
         mirrored * light * light * studio_seen_along(reflected_ray(normal));
}

Colour with_isophotes(const Colour& body, const Vector& normal, int stripes) {
  const bool dark = in_stripe(angle_between(normal, key_light()), stripes);
  return barely_shaded(dark ? Colour(0.6 * body) : Colour(0.75 + 0.2 * body), normal);
}

Colour with_zebra_stripes(const Colour& tint, const Vector& normal, int stripes) {
  // The tunnel stands upright, and its stripes are hoops.
  const bool dark = in_stripe(std::asin(std::clamp(reflected_ray(normal).y(), -1.0, 1.0)), stripes);
  return barely_shaded(tint * (dark ? 0.025 : 0.92), normal);
}

Colour barely_shaded(const Colour& colour, const Vector& normal) {
  return colour * (0.5 + 0.5 * std::sqrt(std::max(0.0, normal.z())));
}

Colour scale_colour(double fraction) {
  static const std::array<Colour, 7> stops{srgb(0x23408e), srgb(0x3f8fcb), srgb(0xa5d8e6),
                                           srgb(0xf4f3ec), srgb(0xfbd277), srgb(0xee7b3a),
                                           srgb(0xae1c2c)};
  const double place = 3 * (1 + (std::isnan(fraction) ? 0 : std::clamp(fraction, -1.0, 1.0)));
  const int below = std::min(5, static_cast<int>(place));
  return stops[below] + (place - below) * (stops[below + 1] - stops[below]);
}

}  // namespace fairshell
