#include "fairshell/layout/arcs.hpp"

#include <algorithm>

#include "fairshell/layout/blossom.hpp"

namespace fairshell {
namespace {

/// In radians: the most that rounding turns a tangent.
constexpr double least_kink = 1e-8;

Arc mapped_arc(const PoleMap& map, const Arc& arc) {
  Arc result(map.rows(), arc[0]);
  for (int i = 0; i < map.rows(); ++i) {
    for (int k = 1; k < map.cols(); ++k) result[i] += map(i, k) * (arc[k] - arc[0]);
  }
  return result;
}

Vector first_leg(const Arc& arc) {
  return arc[1] - arc[0];
}

Vector last_leg(const Arc& arc) {
  return arc.back() - arc[arc.size() - 2];
}

}  // namespace

std::vector<Arc> arcs_along(const PatchSurface& surface, const FaceLayout& layout, HalfedgeId h) {
  const Eigen::Vector2d& from = layout.from(h);
  const Eigen::Vector2d& to = layout.to(h);
  const int axis = from.y() == to.y() ? 0 : 1;
  const int across = 1 - axis;
  const bool at_start = from[across] == 0;

  std::vector<TilePiece> pieces = pieces_of(surface, layout.tiles[layout.topology.face(h)]);
  std::sort(pieces.begin(), pieces.end(),
            [&](const TilePiece& a, const TilePiece& b) { return a.from[axis] < b.from[axis]; });
  std::vector<Arc> arcs;
  for (const TilePiece& piece : pieces) {
    const double low = std::max(piece.from[axis], std::min(from[axis], to[axis]));
    const double high = std::min(piece.to[axis], std::max(from[axis], to[axis]));
    if (low >= high || (at_start ? piece.from : piece.to)[across] != from[across]) continue;
    const int degree = piece.degree[axis];
    const int line = at_start ? 0 : piece.degree[across];
    Arc whole;
    for (int k = 0; k <= degree; ++k) {
      whole.push_back(axis == 0 ? piece.pole(k, line) : piece.pole(line, k));
    }
    arcs.push_back(
        mapped_arc(bezier_to_part(degree, piece.from[axis], piece.to[axis], low, high), whole));
  }
  if (to[axis] < from[axis]) {
    std::reverse(arcs.begin(), arcs.end());
    for (Arc& arc : arcs) std::reverse(arc.begin(), arc.end());
  }
  return arcs;
}

bool meet_smoothly(const Arc& before, const Arc& after) {
  const Vector ending = last_leg(before);
  const Vector starting = first_leg(after);
  return ending.dot(starting) > 0 && angle_between(ending, starting) <= least_kink;
}

bool is_straight(const std::vector<Point>& poles, double tolerance) {
  const Vector chord = poles.back() - poles.front();
  if (chord.norm() <= tolerance) return false;
  return std::all_of(poles.begin(), poles.end(), [&](const Point& pole) {
    const Vector offset = pole - poles.front();
    const double share = std::clamp(offset.dot(chord) / chord.squaredNorm(), 0.0, 1.0);
    return (offset - share * chord).norm() <= tolerance;
  });
}

SplineCurve joined_arcs(std::vector<Arc> arcs) {
  int degree = 2;
  for (const Arc& arc : arcs) degree = std::max(degree, static_cast<int>(arc.size()) - 1);
  for (Arc& arc : arcs) {
    arc = mapped_arc(degree_change(static_cast<int>(arc.size()) - 1, degree), arc);
  }

  SplineCurve curve{{degree, std::vector<double>(degree + 1, 0)}, arcs[0]};
  std::vector<double>& knots = curve.knots.values;
  double width = 1;
  for (std::size_t i = 1; i < arcs.size(); ++i) {
    const bool smooth = meet_smoothly(arcs[i - 1], arcs[i]);
    const double end = knots.back() + width;
    knots.insert(knots.end(), smooth ? degree - 1 : degree, end);
    if (smooth) {
      // At equal speeds the shared pole follows from its neighbours.
      width *= first_leg(arcs[i]).norm() / last_leg(arcs[i - 1]).norm();
      curve.poles.pop_back();
    }
    curve.poles.insert(curve.poles.end(), arcs[i].begin() + 1, arcs[i].end());
  }
  const double end = knots.back() + width;
  knots.insert(knots.end(), degree + 1, end);
  return curve;
}

}  // namespace fairshell
