// How a surface bends at a point, whatever its parameters.
#pragma once

#include "fairshell/patches/bezier.hpp"

namespace fairshell {

/// The first and second derivatives of a surface at a point, with du x dv outward.
struct Jet {
  Vector du;
  Vector dv;
  Vector duu;
  Vector duv;
  Vector dvv;
};

Jet jet_of(const BezierPatch& patch, double u, double v);

/// The second fundamental form as a symmetric matrix K in space: along a unit tangent t, the normal
/// curvature is t'Kt. It is positive where the surface is convex.
class CurvatureTensor {
 public:
  /// Zero where there is no normal.
  explicit CurvatureTensor(const Jet& jet);

  double mean() const { return matrix_.trace() / 2; }
  double gaussian() const { return 2 * mean() * mean() - matrix_.squaredNorm() / 2; }

  /// Of two surfaces that touch: the largest difference between their normal curvatures in any
  /// direction, as a share of the largest of those curvatures plus one over the model's diagonal.
  /// That last term keeps rounding from counting where both are flat.
  friend double curvature_jump(const CurvatureTensor& a, const CurvatureTensor& b, double diagonal);

 private:
  Eigen::Matrix3d matrix_;
};

}  // namespace fairshell
