// Quads over which subdivision is a tensor product, so that the limit is a bicubic spline.
#pragma once

#include <array>
#include <optional>

#include "fairshell/methods/catmull_clark/rules/sharpness.hpp"
#include "fairshell/patches/bezier.hpp"

namespace fairshell {

/// One polynomial part of the curve between the middle two of four control points.
struct Span {
  double from = 0;
  double to = 1;
  /// Each row makes one Bézier pole from the control points.
  Eigen::Matrix4d poles;
};

/// In order, given the sharpness of the two middle points. There is one span unless either is
/// semi-sharp; then they halve in length toward it for as many steps as it stays sharp.
std::vector<Span> spans_between(double start_sharpness, double end_sharpness);

/// A square grid with u running fastest, turned as by BezierPatch::turned().
template <int Side, class Grid>
Grid turned_grid(const Grid& grid, int quarter_turns) {
  static constexpr std::array<int, 4> corners{0, Side - 1, Side * Side - 1, Side * (Side - 1)};
  static constexpr std::array<int, 4> steps{1, Side, -1, -Side};
  const int first = corners[quarter_turns % 4];
  const int step_u = steps[quarter_turns % 4];
  const int step_v = steps[(quarter_turns + 1) % 4];
  Grid result;
  for (int j = 0; j < Side; ++j) {
    for (int i = 0; i < Side; ++i) result[first + i * step_u + j * step_v] = grid[Side * j + i];
  }
  return result;
}

/// A quad in a regular grid whose creases run straight past it with constant sharpness.
struct SplineQuad {
  /// 4 x 4, with u running fastest. Those beyond an infinitely sharp side repeat a corner, and
  /// have no weight.
  std::array<VertexId, 16> grid;
  /// Of the sides at v = 0, u = 1, v = 1 and u = 0.
  std::array<double, 4> side_sharpness;

  /// Whether the limit is a single bicubic.
  bool is_regular() const {
    return std::none_of(side_sharpness.begin(), side_sharpness.end(), is_semi_sharp);
  }
  std::vector<Span> spans_u() const { return spans_between(side_sharpness[3], side_sharpness[1]); }
  std::vector<Span> spans_v() const { return spans_between(side_sharpness[0], side_sharpness[2]); }

  /// As BezierPatch::turned().
  SplineQuad turned(int quarter_turns) const;
  /// With ids[v] in place of each vertex v.
  SplineQuad renumbered(const std::vector<VertexId>& ids) const;

  /// The limit over two spans, given the points that the grid indexes.
  BezierPatch patch(const std::vector<Point>& points, const Span& u, const Span& v) const;
  /// The limit of a regular quad.
  BezierPatch patch(const std::vector<Point>& points) const;
};

/// Nothing if the face is not such a quad.
std::optional<SplineQuad> spline_quad(const Topology& topology, const Sharpness& sharpness,
                                      FaceId f);

/// Which vertices have four quads round them and no sharpness.
IdVector<VertexId, bool> plain_vertices(const Topology& topology, const Sharpness& sharpness);

/// As spline_quad(), but faster, for a face whose vertices are all plain.
SplineQuad plain_quad(const Topology& topology, FaceId f);

}  // namespace fairshell
