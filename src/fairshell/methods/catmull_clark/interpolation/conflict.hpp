// Saying which requirements cannot hold together.
#pragma once

#include "fairshell/methods/catmull_clark/interpolation/point_locks.hpp"

namespace fairshell::interpolation {

/// `multipliers` has one value for each of the requirements' rows, and is huge on those that
/// contradict each other. Where there are several conflicts, this describes the worst.
std::string describe_conflict(const ControlNet& net, const Requirements& requirements,
                              const PointLocks& locks, const Eigen::VectorXd& multipliers);

/// Looks for what linear equations cannot see in a solved net. Normals and directions that disagree
/// at one point are all met by tangents that span no plane: that is ErrorCode::invalid_constraint.
/// A normal is also met by a surface that faces the other way: that is a warning.
void check_tangents(const ControlNet& net, const std::vector<Demand>& demands, Report& report);

}  // namespace fairshell::interpolation
