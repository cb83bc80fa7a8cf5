// A limit surface through samples at their true places (Weimer and Warren 1998, section 5.2).
#pragma once

#include <optional>

#include "fairshell/methods/thin_plate/footprint.hpp"
#include "fairshell/methods/thin_plate/grid.hpp"
#include "fairshell/options.hpp"
#include "fairshell/support/progress.hpp"

namespace fairshell::thin_plate {

struct ScatteredData {
  GridPlan plan;
  Places places;
  Eigen::VectorXd heights;
  /// As SampleConstraints takes it.
  Eigen::VectorXd stiffness;
  /// Close samples that need more at a knot get springs instead.
  double max_force = 0;
  /// The ratio of stretching to bending energy over these cells.
  double tension = 0;
};

struct ScatteredFit {
  /// At level 0.
  Grid control;
  /// Through the rigid samples, over the knots of `level`.
  Grid spline;
  int level = 0;
  /// Of the spline from the limit of the control points, over the footprint.
  double deviation = 0;
};

/// The spline of the lowest level that is within the tolerance. Nothing, if the grid is too coarse
/// for the limit to be brought to the samples. May change the data's stiffness. Throws
/// ErrorCode::tolerance_not_met. A plate in tension is no limit of the schemes, and is the spline
/// of level 0, without control points.
std::optional<ScatteredFit> fit_scattered(ScatteredData& data, ThinPlateScheme scheme,
                                          double tolerance, const Progress& progress = {});

}  // namespace fairshell::thin_plate
