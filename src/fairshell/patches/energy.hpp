// Membrane and thin-plate energies of Bézier patches, integrated exactly.
#pragma once

#include <Eigen/Core>

namespace fairshell {

/// The integrand is u |Su|² + v |Sv|² + uu |Suu|² + 2 uv |Suv|² + vv |Svv|².
struct EnergyWeights {
  double u = 0;
  double v = 0;
  double uu = 1;
  double uv = 1;
  double vv = 1;

  /// Gives over the unit square what these weights give over a rectangle of this size.
  EnergyWeights over(double width, double height) const {
    const double area = width * height;
    const double per_u = 1 / (width * width);
    const double per_v = 1 / (height * height);
    return {u * area * per_u, v * area * per_v, uu * area * per_u * per_u, uv / area,
            vv * area * per_v * per_v};
  }
};

/// The integrals over [0, 1] of the products of two Bernstein polynomials' derivatives.
Eigen::MatrixXd bernstein_gram(int degree, int order);

/// K such that a patch with the poles p, in BezierPatch's order, has the energy p' K p.
Eigen::MatrixXd energy_matrix(int degree_u, int degree_v, const EnergyWeights& weights);

}  // namespace fairshell
