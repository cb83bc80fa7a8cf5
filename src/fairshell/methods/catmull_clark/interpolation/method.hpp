// Catmull-Clark surfaces through the vertices: Method::direct, Method::fair and Method::similar.
#pragma once

#include "fairshell/methods/method.hpp"

namespace fairshell::interpolation {

/// With the cage's own connectivity (Halstead, Kass and DeRose 1993, section 3.2). Where the system
/// is singular it is the least-squares solution nearest to the cage; missed vertices are a warning.
Cage direct_control(const Job& job);

/// Runs the one of the three that the options name, removes folds if they ask for that, and fills
/// in the report. Throws ErrorCode::invalid_constraint for constraints that name nothing or
/// contradict each other.
MethodResult interpolate(const Job& job);

extern const MethodDescription direct_method;
extern const MethodDescription fair_method;
extern const MethodDescription similar_method;

}  // namespace fairshell::interpolation
