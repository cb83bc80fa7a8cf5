// The method `g1`.
#pragma once

#include <memory>

#include "fairshell/g1/interpolant.hpp"
#include "fairshell/mesh/job.hpp"

namespace fairshell::g1 {

/// Throws ErrorCode::invalid_constraint for a normal prescribed at a corner or on a crease.
std::unique_ptr<Interpolant> interpolate(const Job& job);

}  // namespace fairshell::g1
