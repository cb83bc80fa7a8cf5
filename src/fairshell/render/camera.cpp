#include "fairshell/render/camera.hpp"

#include <algorithm>

namespace fairshell {

void check(const RenderOptions& options) {
  const auto require = [](bool condition, const char* message) {
    if (!condition) throw Error(ErrorCode::invalid_option, message);
  };
  const auto positive = [](double value) { return value > 0 && std::isfinite(value); };
  require(std::min(options.width, options.height) >= 16 &&
              std::max(options.width, options.height) <= 16384,
          "a picture's width and height must be from 16 to 16384 pixels");
  require(std::isfinite(options.view.azimuth) && std::abs(options.view.elevation) <= 90,
          "the view needs a finite azimuth and an elevation from -90 to 90 degrees");
  require(!options.focus || (options.focus->centre.allFinite() && positive(options.focus->radius)),
          "the focus needs a finite centre and a positive radius");
  require(options.stripes >= 1 && options.stripes <= 1000,
          "the number of stripes must be from 1 to 1000");
  require(positive(options.distance_range.value_or(1)), "the distance range must be positive");
  require(positive(options.curvature_range.value_or(1)), "the curvature range must be positive");
}

Eigen::Matrix3d view_rotation(const RenderOptions& options) {
  const Vector up = Vector::Unit(static_cast<int>(options.up));
  const Vector right = options.up == Axis::x ? Vector::UnitY() : Vector::UnitX();
  Eigen::Matrix3d front;
  front << right, up, right.cross(up);
  return Eigen::AngleAxisd(radians(options.view.elevation), Vector::UnitX()) *
         Eigen::AngleAxisd(-radians(options.view.azimuth), Vector::UnitY()) * front.transpose();
}

Camera frame_subject(const RenderOptions& options, const Box& turned, double footer) {
  const Eigen::Array2d room(options.width, options.height - footer);
  Camera camera{view_rotation(options), Point::Zero(), 1,
                Point(room.x() / 2, footer + room.y() / 2, 0)};
  if (options.focus) {
    camera.target = options.focus->centre;
    camera.pixels_per_unit = room.minCoeff() / (2 * options.focus->radius);
  } else if (!turned.isEmpty()) {
    constexpr double filled = 0.86;
    const double units_per_pixel = (turned.sizes().head<2>().array() / (filled * room)).maxCoeff();
    camera.target = camera.rotation.transpose() * turned.center();
    if (units_per_pixel > 0) camera.pixels_per_unit = 1 / units_per_pixel;
  }
  return camera;
}

Fineness::Fineness(const RenderOptions& options, const Box& subject)
    : focus_(options.focus), to_eye_(view_rotation(options).row(2)) {
  check(options);
  constexpr double pixels = 0.07;
  const double shorter = std::min(options.width, options.height);
  field_ = std::hypot(options.width, options.height) / shorter;
  whole_ = pixels * subject.sizes().maxCoeff() / std::max(options.width, options.height);
  focused_ = focus_ ? pixels * 2 * focus_->radius / shorter : whole_;
}

double Fineness::tolerance(const Box& part) const {
  if (!focus_) return whole_;
  const double aside = (part.center() - focus_->centre).cross(to_eye_).norm();
  const bool seen = aside <= field_ * focus_->radius + part.diagonal().norm() / 2;
  return seen ? focused_ : std::max(focused_, 10 * whole_);
}

}  // namespace fairshell
