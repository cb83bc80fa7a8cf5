// The point of a segment or a triangle that is nearest to a given one.
#pragma once

#include <algorithm>

#include "fairshell/types.hpp"

namespace fairshell {

/// As a fraction of the way from `a` to `b`.
inline double closest_on_segment(const Point& p, const Point& a, const Point& b) {
  const double length_squared = (b - a).squaredNorm();
  return length_squared > 0 ? std::clamp((p - a).dot(b - a) / length_squared, 0.0, 1.0) : 0;
}

/// As barycentric coordinates, which are exactly zero where the point lies on a side.
inline Vector closest_on_triangle(const Point& p, const Point& a, const Point& b, const Point& c) {
  const Vector ab = b - a;
  const Vector ac = c - a;
  const Vector ap = p - a;
  const double bb = ab.dot(ab);
  const double bc = ab.dot(ac);
  const double cc = ac.dot(ac);
  const double pb = ap.dot(ab);
  const double pc = ap.dot(ac);
  const double whole = bb * cc - bc * bc;
  const double v = cc * pb - bc * pc;
  const double w = bb * pc - bc * pb;
  if (v > 0 && w > 0 && v + w < whole) return Vector(whole - v - w, v, w) / whole;

  const auto fraction = [](double part, double all) {
    return part <= 0 ? 0 : part >= all ? 1 : part / all;
  };
  const double third = bb - 2 * bc + cc;
  const double p_third = pc - pb + bb - bc;
  const double s = fraction(pb, bb);
  const double t = fraction(pc, cc);
  const double r = fraction(p_third, third);
  // Squared distances to the three sides, less that to `a`.
  const double to_ab = s * (s * bb - 2 * pb);
  const double to_ac = t * (t * cc - 2 * pc);
  const double to_bc = bb - 2 * pb + r * (r * third - 2 * p_third);
  if (to_ab <= to_ac && to_ab <= to_bc) return {1 - s, s, 0};
  return to_ac <= to_bc ? Vector(1 - t, 0, t) : Vector(0, 1 - r, r);
}

}  // namespace fairshell
