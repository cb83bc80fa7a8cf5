#pragma once

#include <optional>

#include "fairshell/repair/repair_state.hpp"

namespace fairshell {

/// Merges the ends of open edges that coincide in pairs. Vertices that touch without sharing such
/// an edge stay apart, and so does everything closed. No vertex moves by half of an open edge of
/// its own, whatever the tolerance. Without a tolerance, different objects are joined only if that
/// closes them. False if nothing changed.
bool weld_seams(RepairState& state, std::optional<double> tolerance);

/// Notes the seams that are still open although their sides nearly coincide, with a tolerance that
/// would close them.
void hint_at_open_seams(const PolygonSoup& soup, std::optional<double> tolerance, Report& report);

}  // namespace fairshell
