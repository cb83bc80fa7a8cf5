// Where creases, corners and holes come from.
#pragma once

#include "fairshell/repair/input_lookup.hpp"
#include "fairshell/repair/repair.hpp"

namespace fairshell {

/// Whether faces whose normals differ by `bend` radians are sharper than the crease angle, by more
/// than the rounding of a file's coordinates can explain.
bool exceeds_crease_angle(double bend, double crease_degrees);

/// Whether two unit normals differ by more than rounding. A zero normal differs from none.
bool normals_differ(const Vector& a, const Vector& b);

/// Sets sharpness from the tags, then split normals, then the angle, then the constraints: each
/// overrides those before it. A tag that names nothing is a warning, and such a constraint an
/// error.
void apply_sharpness(const InputLookup& lookup, const Options& options, RepairedMesh& mesh,
                     Report& report);

void apply_holes(const Mesh& input, Cage& cage, Report& report);

}  // namespace fairshell
