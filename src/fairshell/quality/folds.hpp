// Finding where a surface turns over or pinches, by bounds on its normals.
//
// A chart FOLDS if two of its points on one parameter line, at most `fold_reach` apart, have
// normals more than a right angle apart. It PINCHES if du x dv vanishes somewhere. Both count as
// folds here, and neither depends on the size or position of the surface.
//
// Every such chart is found. One in which the normal turns by less than 89 degrees within that
// reach, and du x dv keeps a millionth of its size within each piece, is not; in between either
// answer may come.
//
// Round a singular vertex the normal may depend on the direction of approach. There the reach
// shrinks to the distance from the vertex, and the last 1/1024 of the chart counts as one point.
#pragma once

#include <bitset>
#include <optional>
#include <vector>

#include "fairshell/patches/patch_surface.hpp"
#include "fairshell/report.hpp"

namespace fairshell {

/// As a fraction of a chart's side.
inline constexpr double fold_reach = 1.0 / 24;

/// Where in a chart the normal turns over most.
struct ChartFold {
  ChartPoint at;
  Point position;
  /// How far the normal turns there within the reach, in radians. A pinch has pi.
  double turn = 0;
};

/// At most one for each chart, in the order of the charts.
std::vector<ChartFold> find_folds(const PatchSurface& surface);
/// In the charts of these faces alone, in their order.
std::vector<ChartFold> find_folds(const PatchSurface& surface, const std::vector<FaceId>& faces);

/// The worst fold of each input face, in the order of those faces.
std::vector<Fold> by_input_face(const PatchSurface& surface, const std::vector<ChartFold>& folds);

/// Which corners of a chart are singular vertices, counter-clockwise from (0, 0).
using SingularCorners = std::bitset<4>;
SingularCorners singular_corners(const PatchSurface& surface, ChartId chart);

/// Whether find_folds() would report a chart of these pieces. It stops at the first evidence, so it
/// suits a loop that mends folds.
bool has_fold(const std::vector<Piece>& chart, SingularCorners singular = {});

}  // namespace fairshell
