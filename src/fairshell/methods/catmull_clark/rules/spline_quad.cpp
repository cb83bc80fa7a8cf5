// Where four quads meet at each corner and every crease runs straight past with one sharpness, a
// step of subdivision is the product of two steps for curves. The limit is then the product of two
// cubic splines. A semi-sharp point splits its curve into spans that halve toward it.
#include "fairshell/methods/catmull_clark/rules/spline_quad.hpp"

#include <cmath>

namespace fairshell {
namespace {

/// The only span where neither point is semi-sharp.
Span whole_span(double start_sharpness, double end_sharpness) {
  const double a = start_sharpness > 0 ? 0 : 1.0 / 6;
  const double b = end_sharpness > 0 ? 0 : 1.0 / 6;
  return {0, 1,
          Eigen::Matrix4d{{a, 1 - 2 * a, a, 0},
                          {0, 2.0 / 3, 1.0 / 3, 0},
                          {0, 1.0 / 3, 2.0 / 3, 0},
                          {0, b, 1 - 2 * b, b}}};
}

Eigen::Matrix4d composed(const Eigen::Matrix4d& second, const Eigen::Matrix4d& first) {
  return second.lazyProduct(first);
}

/// The rows of `points` are the control points of this part, over those of the whole.
void append_spans(const Eigen::Matrix4d& points, double from, double to, double start_sharpness,
                  double end_sharpness, std::vector<Span>& spans) {
  if (!is_semi_sharp(start_sharpness) && !is_semi_sharp(end_sharpness)) {
    spans.push_back({from, to, composed(whole_span(start_sharpness, end_sharpness).poles, points)});
    return;
  }
  const double a = (1 - std::min(start_sharpness, 1.0)) / 8;
  const double b = (1 - std::min(end_sharpness, 1.0)) / 8;
  const Eigen::Matrix4d first{
      {0.5, 0.5, 0, 0}, {a, 1 - 2 * a, a, 0}, {0, 0.5, 0.5, 0}, {0, b, 1 - 2 * b, b}};
  const Eigen::Matrix4d second{
      {a, 1 - 2 * a, a, 0}, {0, 0.5, 0.5, 0}, {0, b, 1 - 2 * b, b}, {0, 0, 0.5, 0.5}};
  const double middle = (from + to) / 2;
  append_spans(composed(first, points), from, middle, decayed(start_sharpness), 0, spans);
  append_spans(composed(second, points), middle, to, 0, decayed(end_sharpness), spans);
}

/// As whole_span(), for `Size` coordinates at once. The poles are put one after another.
template <int Size>
void to_bezier(const std::array<const double*, 4>& points, double start_weight, double end_weight,
               double* poles) {
#pragma omp simd
  for (int c = 0; c < Size; ++c) {
    const double start = points[1][c];
    const double end = points[2][c];
    const double step = end - start;
    poles[c] = start + start_weight * (points[0][c] - start + step);
    poles[Size + c] = start + step * (1.0 / 3);
    poles[2 * Size + c] = end - step * (1.0 / 3);
    poles[3 * Size + c] = end + end_weight * (points[3][c] - end - step);
  }
}

/// Whether the rule for a vertex at which two creases cross is the product of theirs. It is not
/// if both run out in one step, because their fractions are then averaged.
bool cross_as_product(double a, double b, CreaseRule rule) {
  if (!is_semi_sharp(a) || !is_semi_sharp(b)) return true;
  if (a == b && a == std::ceil(a)) return true;
  return rule == CreaseRule::uniform && std::ceil(a) != std::ceil(b);
}

bool decays_evenly(const Topology& topology, const Sharpness& sharpness, VertexId v) {
  bool even = true;
  for_each_spoke(topology, v, [&](const Spoke& spoke) {
    const double expected = decayed(sharpness.edges[spoke.edge]);
    even = even && sharpness.half(spoke.edge, 0) == expected &&
           sharpness.half(spoke.edge, 1) == expected;
  });
  return even;
}

/// Whether a vertex on an infinitely sharp crease follows the crease's rule as soon as an edge of
/// sharpness `across` lets it.
bool waits_only_for(const Topology& topology, const Sharpness& sharpness, VertexId v,
                    double across) {
  const auto agrees = [&](double value) { return value == 0 || value == across; };
  int others = 0;
  for_each_spoke(topology, v, [&](const Spoke& spoke) {
    if (!agrees(sharpness.edges[spoke.edge])) ++others;
  });
  return others == 2 && agrees(sharpness.vertices[v]);
}

/// The corner from which `h` leaves, and the control points behind it against h, beside it across
/// h, and diagonally out.
using CornerPoints = std::array<VertexId, 4>;

/// Where each corner's go in the grid.
constexpr std::array<std::array<int, 4>, 4> grid_places{
    {{5, 4, 1, 0}, {6, 2, 7, 3}, {10, 11, 14, 15}, {9, 13, 8, 12}}};

std::optional<CornerPoints> corner_points(const Topology& topology, const Sharpness& sharpness,
                                          HalfedgeId h) {
  const auto sharpness_along = [&](HalfedgeId side) {
    return sharpness.edges[topology.edge(side)];
  };
  const auto in_quad = [&](HalfedgeId side) {
    return topology.side_count(topology.face(side)) == 4;
  };
  const VertexId v = topology.from(h);
  const HalfedgeId before = topology.previous(h);
  const double along = sharpness_along(h);
  const double across = sharpness_along(before);
  CornerPoints points{v, v, v, v};
  if (is_infinite(along) && is_infinite(across)) {
    if (final_rule(topology, sharpness, v) != VertexRule::corner) return {};
    return points;
  }
  if (sharpness.rule == CreaseRule::chaikin && !decays_evenly(topology, sharpness, v)) return {};

  HalfedgeId from_behind;
  HalfedgeId to_beside;
  if (!is_infinite(across)) {
    from_behind = topology.previous(topology.twin(before));
    if (!in_quad(from_behind) || sharpness_along(from_behind) != along) return {};
    points[1] = topology.from(from_behind);
  }
  if (!is_infinite(along)) {
    to_beside = topology.next(topology.twin(h));
    if (!in_quad(to_beside) || sharpness_along(to_beside) != across) return {};
    points[2] = topology.to(to_beside);
  }
  if (is_infinite(along) || is_infinite(across)) {
    if (!waits_only_for(topology, sharpness, v, std::min(along, across))) return {};
    return points;
  }

  const HalfedgeId to_behind = topology.twin(from_behind);
  const bool four_quads =
      to_behind != h && in_quad(to_behind) && topology.rotated(to_behind) == to_beside;
  if (!four_quads || sharpness.vertices[v] > 0) return {};
  if (!cross_as_product(along, across, sharpness.rule)) return {};
  points[3] = topology.to(topology.next(to_behind));
  return points;
}

}  // namespace

std::vector<Span> spans_between(double start_sharpness, double end_sharpness) {
  std::vector<Span> spans;
  append_spans(Eigen::Matrix4d::Identity(), 0, 1, start_sharpness, end_sharpness, spans);
  return spans;
}

SplineQuad SplineQuad::turned(int quarter_turns) const {
  SplineQuad result{turned_grid<4>(grid, quarter_turns), {}};
  for (int side = 0; side < 4; ++side) {
    result.side_sharpness[(side + quarter_turns) % 4] = side_sharpness[side];
  }
  return result;
}

SplineQuad SplineQuad::renumbered(const std::vector<VertexId>& ids) const {
  SplineQuad result = *this;
  for (VertexId& v : result.grid) v = ids[v.index()];
  return result;
}

// Sums run over offsets from one corner, so thin spans keep their digits far from the origin.
BezierPatch SplineQuad::patch(const std::vector<Point>& points, const Span& u,
                              const Span& v) const {
  const Point& origin = points[grid[5].index()];
  const auto combined = [](const Span& span, int pole,
                           const std::array<Vector, 4>& curve) -> Vector {
    Vector sum = Vector::Zero();
#pragma GCC unroll 4
    for (int k = 0; k < 4; ++k) sum += span.poles(pole, k) * curve[k];
    return sum;
  };
  std::array<std::array<Vector, 4>, 4> columns;
  for (int j = 0; j < 4; ++j) {
    std::array<Vector, 4> row;
    for (int i = 0; i < 4; ++i) row[i] = points[grid[4 * j + i].index()] - origin;
    for (int i = 0; i < 4; ++i) columns[i][j] = combined(u, i, row);
  }
  BezierPatch result(3, 3);
  for (int j = 0; j < 4; ++j) {
    for (int i = 0; i < 4; ++i) result.pole(i, j) = origin + combined(v, j, columns[i]);
  }
  return result;
}

BezierPatch SplineQuad::patch(const std::vector<Point>& points) const {
  FAIRSHELL_ASSERT(is_regular());
  const auto end_weight = [&](int side) { return side_sharpness[side] > 0 ? 0 : 1.0 / 6; };
  const std::array<double, 4> weights{end_weight(0), end_weight(1), end_weight(2), end_weight(3)};
  std::array<std::array<double, 12>, 4> rows;
  for (int j = 0; j < 4; ++j) {
    const auto at = [&](int i) { return points[grid[4 * j + i].index()].data(); };
    to_bezier<3>({at(0), at(1), at(2), at(3)}, weights[3], weights[1], rows[j].data());
  }
  BezierPatch result(3, 3);
  to_bezier<12>({rows[0].data(), rows[1].data(), rows[2].data(), rows[3].data()}, weights[0],
                weights[2], reinterpret_cast<double*>(result.begin()));
  return result;
}

SplineQuad plain_quad(const Topology& topology, FaceId f) {
  const auto further = [&](HalfedgeId h, int side, int steps) {
    return HalfedgeId(h.index() - side + ((side + steps) & 3));
  };
  SplineQuad quad;
  quad.side_sharpness.fill(0);
#pragma GCC unroll 4
  for (int corner = 0; corner < 4; ++corner) {
    const HalfedgeId h = topology.halfedges(f)[corner];
    const HalfedgeId across = topology.twin(h);
    const int side = topology.side(across);
    const HalfedgeId diagonal = topology.twin(further(across, side, 1));
    quad.grid[grid_places[corner][0]] = topology.from(h);
    quad.grid[grid_places[corner][2]] = topology.from(further(across, side, 2));
    quad.grid[grid_places[(corner + 1) % 4][1]] = topology.from(further(across, side, 3));
    quad.grid[grid_places[corner][3]] =
        topology.from(further(diagonal, topology.side(diagonal), 3));
  }
  return quad;
}

IdVector<VertexId, bool> plain_vertices(const Topology& topology, const Sharpness& sharpness) {
  // Any other corner counts for so much that the total cannot be 4.
  constexpr int other_corner = 5;
  IdVector<VertexId, int> quads(topology.vertex_count(), 0);
  for (const FaceId f : topology.faces()) {
    for (const HalfedgeId h : topology.halfedges(f)) {
      const bool fits = topology.side_count(f) == 4 && sharpness.edges[topology.edge(h)] == 0;
      quads[topology.from(h)] += fits ? 1 : other_corner;
    }
  }
  IdVector<VertexId, bool> plain(topology.vertex_count());
  for (const VertexId v : topology.vertices())
    plain[v] = quads[v] == 4 && sharpness.vertices[v] == 0;
  return plain;
}

std::optional<SplineQuad> spline_quad(const Topology& topology, const Sharpness& sharpness,
                                      FaceId f) {
  if (topology.side_count(f) != 4) return {};
  SplineQuad quad{};
  for (int corner = 0; corner < 4; ++corner) {
    const HalfedgeId h = topology.halfedges(f)[corner];
    const std::optional<CornerPoints> points = corner_points(topology, sharpness, h);
    if (!points) return {};
    for (int i = 0; i < 4; ++i) quad.grid[grid_places[corner][i]] = (*points)[i];
    quad.side_sharpness[corner] = sharpness.edges[topology.edge(h)];
  }
  return quad;
}

}  // namespace fairshell
