#pragma once

#include <functional>

#include "fairshell/numerics/sparse.hpp"

namespace fairshell {

/// Returns its value at the first argument, and sets the second to its gradient there.
using Objective = std::function<double(const PointMatrix&, PointMatrix&)>;

/// Walks `x` downhill by L-BFGS until it gains little or the steps are used up. The preconditioner
/// stands for the inverse Hessian, up to a factor; every step stays in its range.
void descend(const Objective& objective, const std::function<void(PointMatrix&)>& precondition,
             int max_steps, PointMatrix& x);

}  // namespace fairshell
