// The rectangles of a patch surface's domain that become B-rep faces.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "fairshell/patches/patch_surface.hpp"

namespace fairshell {

/// A chart laid into a tile after some quarter turns, as in BezierPatch::turned().
struct PlacedChart {
  ChartId chart;
  int turns = 0;
};

/// A grid of charts that meet C1, over [0, columns] x [0, rows], or one piece of a single chart,
/// over the unit square. Sides are counted counter-clockwise, from v = 0.
struct Tile {
  int columns = 1;
  int rows = 1;
  /// Row by row.
  std::vector<PlacedChart> charts;
  /// Which of its chart's pieces, if the tile is no more than that.
  std::optional<int> piece;

  const PlacedChart& at(int column, int row) const { return charts[row * columns + column]; }
};

/// For messages: "face 12", as the input numbers the face under the tile's first corner.
std::string describe_tile(const PatchSurface& surface, const Tile& tile);

/// One chart's share of a tile's border.
struct BorderStep {
  int side;
  /// In the tile's parameters.
  Eigen::Vector2i from;
  Eigen::Vector2i direction;
  ChartId chart;
  int chart_side;
};

/// Calls visit(step) counter-clockwise round the tile, from (0, 0).
template <class Visit>
void walk_border(const Tile& tile, const Visit& visit) {
  Eigen::Vector2i from(0, 0);
  Eigen::Vector2i direction(1, 0);
  for (int side = 0; side < 4; ++side) {
    const Eigen::Vector2i left(-direction.y(), direction.x());
    for (int k = 0; k < (side % 2 == 0 ? tile.columns : tile.rows); ++k, from += direction) {
      const Eigen::Vector2i cell = from.cwiseMin(from + direction + left);
      const PlacedChart& placed = tile.at(cell.x(), cell.y());
      visit(BorderStep{side, from, direction, placed.chart, (side + 4 - placed.turns) % 4});
    }
    direction = left;
  }
}

/// A piece as it lies in a grid of charts. Axis 0 is u and axis 1 is v.
struct TilePiece {
  TilePiece(const Piece& piece, int turns, int column, int row);

  const Point& pole(int i, int j) const { return origin[i * stride[0] + j * stride[1]]; }
  double width(int axis) const { return to[axis] - from[axis]; }

  const Point* origin;
  std::array<int, 2> stride;
  std::array<int, 2> degree;
  std::array<double, 2> from;
  std::array<double, 2> to;
};

/// All pieces of the tile's charts.
std::vector<TilePiece> pieces_of(const PatchSurface& surface, const Tile& tile);

/// The parameters along an axis at which a piece begins or ends, in order.
std::vector<double> breaks_of(const std::vector<TilePiece>& pieces, int axis);

/// Calls visit(patch) for each polynomial that the tile covers.
template <class Visit>
void for_each_patch(const PatchSurface& surface, const Tile& tile, const Visit& visit) {
  if (tile.piece) return visit(surface.pieces[tile.charts[0].chart][*tile.piece].patch);
  for (const PlacedChart& placed : tile.charts) {
    for (const Piece& piece : surface.pieces[placed.chart]) visit(piece.patch);
  }
}

}  // namespace fairshell
