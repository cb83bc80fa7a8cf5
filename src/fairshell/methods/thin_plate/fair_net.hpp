// A fair surface through a grid of points in space (Weimer and Warren 1998, section 5.3).
#pragma once

#include "fairshell/methods/thin_plate/tangent_planes.hpp"
#include "fairshell/options.hpp"
#include "fairshell/support/progress.hpp"

namespace fairshell::thin_plate {

struct FairNet {
  /// Passes through the points, and has the knots of `level`.
  Net spline;
  int level = 0;
  /// From the scheme's limit.
  double deviation = 0;
};

/// The points and those that one reparameterised subdivision adds. The surface is the scheme's
/// limit through them all: at finer levels the lattice is regular but for terms that fall
/// eightfold.
Net reparameterised_level(const Net& points, ThinPlateScheme scheme, double precision,
                          const Progress& progress = {});

/// The spline of the lowest level that is within the tolerance of that limit. Throws
/// ErrorCode::tolerance_not_met.
FairNet fair_net(Net points, ThinPlateScheme scheme, double tolerance,
                 const Progress& progress = {});

}  // namespace fairshell::thin_plate
