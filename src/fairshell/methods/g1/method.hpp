#pragma once

#include "fairshell/methods/method.hpp"

namespace fairshell::g1 {

/// Throws ErrorCode::invalid_constraint for a normal prescribed at a corner or on a crease.
extern const MethodDescription method;

}  // namespace fairshell::g1
