// Dense meshes of known shapes, and a measure of distance apart from the library's own.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "fairshell/pipeline/model.hpp"

namespace fairshell::test {

inline Options fit_options(std::optional<double> tolerance = {}) {
  Options options;
  options.method = Method::fit;
  options.layout = Layout::packed;
  options.tolerance = tolerance;
  return options;
}

/// A closed prism from z = 0 to `height` over a counter-clockwise outline.
Mesh prism(const std::vector<Eigen::Vector2d>& outline, double height);

/// The outside of the unit cubes of a size x size x size lattice whose centres are accepted.
Mesh voxels(int size, const std::function<bool(const Point&)>& is_inside);

int euler_characteristic(const Topology& topology);

std::string warnings_of(const Model& model, Severity least = Severity::note);

/// G1, within its tolerance, and with neither folds nor crossings.
void expect_sound(const Model& model, int euler);

/// The largest distance both ways between the mesh and OpenSubdiv's limit of the control mesh, or
/// `reach` if it is more. The limit is taken as flat between 9 x 9 points in each quad.
double distance_by_opensubdiv(const Model& model, double reach);

}  // namespace fairshell::test
