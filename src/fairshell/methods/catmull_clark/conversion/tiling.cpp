#include "fairshell/methods/catmull_clark/conversion/tiling.hpp"

#include <algorithm>

namespace fairshell {
namespace {

/// A square of the chart, and how far the parameters of the quad that covers it are turned.
struct Tile {
  double u = 0;
  double v = 0;
  double size = 1;
  int turns = 0;

  Tile child(int corner) const {
    const int place = (turns + corner) % 4;
    const double half = size / 2;
    return {u + (place == 1 || place == 2 ? half : 0), v + (place >= 2 ? half : 0), half, place};
  }

  Rect part(double u0, double u1, double v0, double v1) const {
    return {u + size * u0, u + size * u1, v + size * v0, v + size * v1};
  }
};

void add_spline(const SplineQuad& quad, const std::vector<Point>& points, const Tile& tile,
                std::vector<Piece>& pieces) {
  if (quad.is_regular()) {
    pieces.push_back({tile.part(0, 1, 0, 1), quad.patch(points)});
    return;
  }
  const std::vector<Span> spans_u = quad.spans_u();
  for (const Span& v : quad.spans_v()) {
    for (const Span& u : spans_u) {
      pieces.push_back({tile.part(u.from, u.to, v.from, v.to), quad.patch(points, u, v)});
    }
  }
}

void add_cap(const CornerCap& cap, const Tile& tile, std::vector<Piece>& pieces) {
  for (Piece& quarter : cap.sector->pieces(cap.quad, tile.turns)) {
    const Rect& part = quarter.domain;
    pieces.push_back({tile.part(part.u0, part.u1, part.v0, part.v1), std::move(quarter.patch)});
  }
}

void add_children(const LocalCage& quad, const std::array<CornerCap, 4>& caps, const Tile& tile,
                  std::vector<Piece>& pieces) {
  const std::vector<Point> points = quad.refined_points();
  for (int corner = 0; corner < 4; ++corner) {
    const Surroundings& child = quad.neighbourhood->child(corner);
    const std::optional<SplineQuad>& spline = child.neighbourhood->spline();
    const CornerCap cap{caps[corner].sector, caps[corner].quad, caps[corner].depth - 1};
    const Tile quarter = tile.child(corner);
    if (cap.sector != nullptr && cap.depth == 0) {
      add_cap(cap, quarter, pieces);
    } else if (cap.sector == nullptr && spline) {
      add_spline(spline->renumbered(child.vertices).turned(quarter.turns), points, quarter, pieces);
    } else {
      add_children(LocalCage(child, points), {cap}, quarter, pieces);
    }
  }
}

}  // namespace

std::vector<Piece> tile_spline(const SplineQuad& quad, const std::vector<Point>& points) {
  std::vector<Piece> pieces;
  pieces.reserve(1);
  add_spline(quad, points, {}, pieces);
  pieces.shrink_to_fit();
  return pieces;
}

std::vector<Piece> tile_chart(const LocalCage& quad, const std::array<CornerCap, 4>& caps) {
  // Three pieces for each ring, and four for the cap in place of one.
  std::size_t expected = 1;
  for (const CornerCap& cap : caps) expected += cap.sector != nullptr ? 3 * cap.depth + 3 : 0;
  const std::optional<SplineQuad>& spline = quad.neighbourhood->spline();
  if (spline && expected == 1) return tile_spline(*spline, quad.points);

  std::vector<Piece> pieces;
  pieces.reserve(expected);
  add_children(quad, caps, {}, pieces);
  pieces.shrink_to_fit();
  return pieces;
}

}  // namespace fairshell
