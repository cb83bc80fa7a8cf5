// A smooth measure of how near a piece is to folding, over a grid of samples.
#pragma once

#include <functional>
#include <vector>

#include "fairshell/patches/patch_surface.hpp"

namespace fairshell {

/// Of the two penalties on a chart.
struct PenaltyWeights {
  /// On du x dv, where it is small or points away from the guide. This can turn a fold back over.
  double facing = 0;
  /// On the normal, where it turns fast. This opens what is nearly a fold, and needs no guide.
  double turning = 0;
  /// Samples along a chart's side.
  int density = 16;
};

class FoldPenalty {
 public:
  /// `guide(u, v)` is what du x dv should be like, or zero where anything will do.
  FoldPenalty(const Piece& piece, const PenaltyWeights& weights,
              const std::function<Vector(double, double)>& guide);

  /// The penalty if the piece had these poles. Unless it is zero, `gradient` is set.
  double operator()(const Point* poles, Vector* gradient);

  int pole_count() const { return (u_.degree + 1) * (v_.degree + 1); }

 private:
  struct Axis {
    Axis(int polynomial_degree, double length, int density);
    int count() const { return static_cast<int>(values.size()); }

    int degree;
    std::vector<BernsteinWeights> values;
    /// With respect to the chart's parameter.
    std::vector<BernsteinWeights> slopes;
    /// How far apart the unit normals of neighbouring samples may be.
    double largest_turn;
  };
  struct Sample {
    Vector du;
    Vector dv;
    /// du x dv over the guide's size, and the penalty's gradient in it.
    Vector area;
    Vector pull;
    /// `area` over its soft_norm(), and the inverse of that.
    Vector normal;
    double per_norm;
  };

  void evaluate(const Point* poles);
  double penalise_facing();
  double penalise_turning();
  void pull_back(Vector* gradient) const;

  Axis u_;
  Axis v_;
  PenaltyWeights weights_;
  std::vector<Sample> samples_;
  std::vector<Vector> guide_normals_;
  /// Zero where there is no guide.
  std::vector<double> inverse_areas_;
};

}  // namespace fairshell
