// The method `g1`.
#pragma once

#include <memory>

#include "fairshell/g1/interpolant.hpp"
#include "fairshell/mesh/job.hpp"

namespace fairshell::g1 {

/// Sets `surface`, and returns what can change it later.
/// Throws ErrorCode::invalid_constraint for a normal prescribed at a corner or on a crease.
std::unique_ptr<Interpolant> interpolate(const Job& job, PatchSurface& surface);

/// Interpolant::change(), and what the options ask for after it. Returns the faces that changed.
std::vector<FaceId> follow(const Job& job, const std::vector<VertexChange>& changes,
                           Interpolant& interpolant, PatchSurface& surface);

}  // namespace fairshell::g1
