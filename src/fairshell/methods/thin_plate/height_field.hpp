// Scattered heights as one function: a plane, a spline near the scheme's limit, and local details.
#pragma once

#include "fairshell/heights.hpp"
#include "fairshell/methods/thin_plate/details.hpp"
#include "fairshell/methods/thin_plate/scattered.hpp"

namespace fairshell::thin_plate {

struct HeightField {
  Footprint footprint;
  /// Of level 0.
  GridPlan plan;
  /// The plane of least squares: its height at (0, 0), and its rise along u and along v.
  Eigen::Vector3d trend;
  /// Of the heights above that plane.
  ScatteredFit fit;
  /// From the fit's level on.
  std::vector<Detail> details;
  /// The number of samples that needed them.
  int crowded_samples = 0;

  double trend_at(const Eigen::Array2d& parameters) const {
    return trend[0] + (trend[1] * parameters.x() + trend[2] * parameters.y());
  }
  /// The heights over points of the footprint.
  Eigen::VectorXd heights_at(const std::vector<Point>& points) const;
  /// How far the points lie above the field.
  Eigen::VectorXd misses_at(const std::vector<Point>& points) const;
};

/// The points are not on one line and, unless they are smoothed, at different places.
HeightField fit_heights(const std::vector<Point>& points, const Footprint& footprint,
                        const HeightOptions& options, const Progress& progress = {});

}  // namespace fairshell::thin_plate
