// Standing a model upright and moving it to the origin, before anything is made of it.
#pragma once

#include "fairshell/heights.hpp"
#include "fairshell/options.hpp"

namespace fairshell {

/// A quarter turn that takes an axis to z, which is exact, and then a shift.
struct Motion {
  UpAxis up = UpAxis::z;
  Vector shift = Vector::Zero();

  Vector turned(const Vector& vector) const;
  Point moved(const Point& point) const { return turned(point) + shift; }

  void apply(Mesh& mesh) const;
  /// To the constraints and the reference, which are given in the mesh's coordinates.
  void apply(Options& options) const;
  void apply(HeightSamples& samples) const;
};

}  // namespace fairshell
