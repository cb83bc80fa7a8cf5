// Bounds on the normals of a Bézier patch: a cheap one, and one that tightens under subdivision.
#pragma once

#include <cstdint>
#include <vector>

#include "fairshell/patches/bezier.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell {

/// The directions within `angle` of a unit axis. By default all of them.
struct Cone {
  Vector axis = Vector::UnitZ();
  double angle = pi;

  bool is_everything() const { return angle >= pi; }
};

/// The narrowest cone that holds both.
Cone enclosing(const Cone& a, const Cone& b);

/// No direction in `a` is further than this from one in `b`.
inline double widest_angle(const Cone& a, const Cone& b) {
  return angle_between(a.axis, b.axis) + a.angle + b.angle;
}

/// Holds every normal of the patch, judged by the control vectors of its two derivatives. Unless it
/// is everything, du x dv is nowhere near zero.
Cone hodograph_cone(const BezierPatch& patch);

enum class Direction : std::uint8_t { u, v };

/// The polynomial du x dv in Bézier form, scaled so that its longest control vector is 1.
class NormalNet {
 public:
  explicit NormalNet(const BezierPatch& patch);

  /// Holds every normal. Unless it is everything, the polynomial is longer than `least` throughout.
  Cone cone(double least) const;
  /// The polynomial's value where each parameter is 0 or 1.
  const Vector& corner(int u, int v) const { return at(u * degree_u_, v * degree_v_); }

  /// The direction in which the polynomial changes most: in all, or only in where it points.
  Direction most_changing() const;
  Direction most_turning() const;

  /// Becomes the first half in that direction, and returns the second. The scale is kept.
  NormalNet split(Direction direction);

 private:
  Vector& at(int i, int j) { return vectors_[j * (degree_u_ + 1) + i]; }
  const Vector& at(int i, int j) const { return vectors_[j * (degree_u_ + 1) + i]; }

  /// One less than twice the patch's.
  int degree_u_;
  int degree_v_;
  std::vector<Vector> vectors_;
};

}  // namespace fairshell
