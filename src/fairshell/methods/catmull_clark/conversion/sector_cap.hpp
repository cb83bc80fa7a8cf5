// Choosing the cap over one sector, at one depth.
#pragma once

#include "fairshell/methods/catmull_clark/conversion/cap_distance.hpp"
#include "fairshell/methods/catmull_clark/conversion/cap_tables.hpp"

namespace fairshell {

/// From best to worst. A cap may fold because the limit does.
enum class CapVerdict { good, folded, too_far };

struct SectorResult {
  CapVerdict verdict = CapVerdict::good;
  /// As cap_distance().
  double distance = 0;
};

/// Sets the G2 nets and the samples of the one sector round a smooth vertex.
SectorResult fill_with_g2(FittedSector& sector, const DistanceRange& range, CapTables& tables);

/// Sets the sector's G1 nets and samples.
SectorResult fill_sector(FittedSector& sector, const CapConstraints& constraints,
                         const DistanceRange& range, CapTables& tables);

}  // namespace fairshell
