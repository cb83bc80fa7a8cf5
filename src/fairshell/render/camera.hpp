// The parallel projection from the model to the picture.
#pragma once

#include "fairshell/render/render_options.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell {

/// Throws ErrorCode::invalid_option unless a picture can be made with them.
void check(const RenderOptions& options);

/// Takes directions of the model to those of the picture: x right, y up and z towards the eye.
Eigen::Matrix3d view_rotation(const RenderOptions& options);

/// Takes points of the model to pixels from the bottom left corner, in depth as well.
struct Camera {
  Eigen::Matrix3d rotation;
  Point target;
  double pixels_per_unit = 1;
  Point target_pixel;

  Point project(const Point& point) const {
    return target_pixel + pixels_per_unit * (rotation * (point - target));
  }
};

/// Frames the focus, or else `turned`, the box of the subject after view_rotation(). The lowest
/// `footer` pixels are left free.
Camera frame_subject(const RenderOptions& options, const Box& turned, double footer);

/// How far triangles may lie from the surface without it being seen.
class Fineness {
 public:
  /// Checks the options.
  Fineness(const RenderOptions& options, const Box& subject);

  /// In model units. It is coarser for a part that lies outside the picture.
  double tolerance(const Box& part) const;

 private:
  std::optional<Focus> focus_;
  Vector to_eye_;
  /// Half the picture's diagonal, in radii of the focus.
  double field_;
  double whole_;
  double focused_;
};

}  // namespace fairshell
