#pragma once

#include <cmath>

#include <Eigen/Geometry>

#include "fairshell/types.hpp"

namespace fairshell {

inline constexpr double pi = 3.14159265358979323846;

constexpr double radians(double degrees) {
  return degrees * pi / 180;
}

/// In [0, pi], and accurate near both ends, where an arc cosine is not.
inline double angle_between(const Vector& a, const Vector& b) {
  return std::atan2(a.cross(b).norm(), a.dot(b));
}

using Box = Eigen::AlignedBox3d;

template <class Points>
Box bounding_box(const Points& points) {
  Box box;
  for (const Point& point : points) box.extend(point);
  return box;
}

}  // namespace fairshell
