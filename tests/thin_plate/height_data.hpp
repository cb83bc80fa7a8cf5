// Generated samples of height, and the radial thin-plate spline as an oracle.
#pragma once

#include <cmath>
#include <functional>
#include <random>

#include <Eigen/LU>

#include "fairshell/heights.hpp"
#include "fairshell/patches/patch_surface.hpp"

namespace fairshell::test {

using HeightFunction = std::function<double(double, double)>;

/// Franke's first test function, over the unit square.
inline double franke(double x, double y) {
  const auto square = [](double t) { return t * t; };
  return 0.75 * std::exp(-(square(9 * x - 2) + square(9 * y - 2)) / 4) +
         0.75 * std::exp(-square(9 * x + 1) / 49 - (9 * y + 1) / 10) +
         0.5 * std::exp(-(square(9 * x - 7) + square(9 * y - 3)) / 4) -
         0.2 * std::exp(-square(9 * x - 4) - square(9 * y - 7));
}

/// In [0, 1), and the same with every standard library.
class Dice {
 public:
  double operator()() { return std::ldexp(random_(), -32); }

 private:
  std::mt19937 random_{7};
};

inline void add_sample(HeightSamples& samples, double x, double y,
                       const HeightFunction& height = franke) {
  samples.points.push_back({{x, y, height(x, y)}});
}

/// n x n samples over the unit square, each moved by up to 0.4 of their spacing each way.
inline HeightSamples jittered_samples(int n, const HeightFunction& height = franke) {
  Dice dice;
  HeightSamples samples;
  for (int j = 0; j < n; ++j) {
    for (int i = 0; i < n; ++i) {
      const double x = (i + 0.1 + 0.8 * dice()) / n;
      add_sample(samples, x, (j + 0.1 + 0.8 * dice()) / n, height);
    }
  }
  return samples;
}

/// The point of a height surface's top over (x, y), which may lie past its edge by rounding.
inline Point point_over(const PatchSurface& surface, double x, double y) {
  const auto at = [&](double u, double v) { return surface.frame({ChartId(0), u, v}); };
  const Frame corner = at(0, 0);
  const Eigen::Vector2d offset = Eigen::Vector2d(x, y) - corner.position.head<2>();
  const auto along = [&](const Frame& end) {
    const Eigen::Vector2d side = (end.position - corner.position).head<2>();
    return std::clamp(offset.dot(side) / side.squaredNorm(), 0.0, 1.0);
  };
  return at(along(at(1, 0)), along(at(0, 1))).position;
}

/// r² log r about each sample, plus a plane, by a dense solve.
class RadialSpline {
 public:
  explicit RadialSpline(const HeightSamples& samples) : samples_(samples.points) {
    const int n = static_cast<int>(samples_.size());
    Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(n + 3, n + 3);
    Eigen::VectorXd heights = Eigen::VectorXd::Zero(n + 3);
    for (int k = 0; k < n; ++k) {
      matrix.col(k) = basis(samples_[k].position.x(), samples_[k].position.y());
      matrix.row(k).tail<3>() = matrix.col(k).tail<3>();
      heights[k] = samples_[k].position.z();
    }
    weights_ = Eigen::PartialPivLU<Eigen::Ref<Eigen::MatrixXd>>(matrix).solve(heights);
  }

  double operator()(double x, double y) const { return weights_.dot(basis(x, y)); }

 private:
  Eigen::VectorXd basis(double x, double y) const {
    Eigen::VectorXd values(samples_.size() + 3);
    for (std::size_t k = 0; k < samples_.size(); ++k) {
      const double squared = (samples_[k].position.head<2>() - Eigen::Vector2d(x, y)).squaredNorm();
      values[k] = squared > 0 ? squared * std::log(squared) : 0;
    }
    values.tail<3>() << 1, x, y;
    return values;
  }

  std::vector<HeightSample> samples_;
  Eigen::VectorXd weights_;
};

/// The mean of |a - b| over the 33 x 33 grid of the square from `low` to 1 - `low`.
inline double mean_difference(const HeightFunction& a, const HeightFunction& b, double low = 0) {
  double sum = 0;
  for (int j = 0; j <= 32; ++j) {
    for (int i = 0; i <= 32; ++i) {
      const double x = low + (1 - 2 * low) * i / 32;
      const double y = low + (1 - 2 * low) * j / 32;
      sum += std::abs(a(x, y) - b(x, y));
    }
  }
  return sum / (33 * 33);
}

inline HeightFunction heights_of(const PatchSurface& surface) {
  return [&](double x, double y) { return point_over(surface, x, y).z(); };
}

}  // namespace fairshell::test
