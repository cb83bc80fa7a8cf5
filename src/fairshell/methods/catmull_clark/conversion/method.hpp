// The method `limit`, and what any method that converts a limit reports of it.
#pragma once

#include "fairshell/methods/catmull_clark/conversion/limit_surface.hpp"
#include "fairshell/methods/method.hpp"

namespace fairshell {

/// Enters the deviation, the sharpened edges and the less smooth points, with a note on each kind.
void add_to_report(const LimitPatches& conversion, Report& report);
/// The same for those points alone.
void note_g1_points(const std::vector<SingularPoint>& points, int first_number, Report& report);

extern const MethodDescription limit_method;

}  // namespace fairshell
