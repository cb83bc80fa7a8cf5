// Two pieces are quartered in turn. A pair of parts is dropped if boxes or planes separate them, if
// they adjoin and form one graph over a plane, or if they are all but parallel. On each pair that
// is left, Newton's method looks for a common point, and only such a point is ever reported. A
// piece is tested against itself by pairing its own quarters.
#include "fairshell/quality/crossing.hpp"

#include <algorithm>

#include <Eigen/LU>

#include "fairshell/quality/insets.hpp"
#include "fairshell/quality/normal_bounds.hpp"

namespace fairshell {
namespace {

/// As intersections.hpp promises: shallower than the first is touching, and steeper than the second
/// is found.
constexpr double least_crossing_angle = radians(1);
constexpr double sure_crossing_angle = radians(5);
/// A connected sheet whose normals all lie within this of one direction is a graph over a plane.
constexpr double graph_angle = radians(85);
/// In chart parameters: how far past a sharp edge another sheet must be to pass through.
constexpr double edge_margin = 1e-4;
/// In chart parameters: lets a point on the line between two pieces count for both.
constexpr double domain_slack = 1e-9;

/// How often a piece up to degree 4 is quartered before Newton's method is trusted to have found
/// any crossing: within itself, between flat parts, and between any parts.
constexpr int depth_within_piece = 4;
constexpr int depth_when_flat = 4;
constexpr int depth_when_curved = 6;
/// Ends the division of a piece that is far larger than the other.
constexpr int depth_limit = 30;

/// Newton's method converges within a few steps or not at all.
constexpr int most_newton_steps = 10;
/// In units of the pair's size: a few hundred roundings.
constexpr double converged_gap = 1e-13;
/// In parameters, from the middle of a part. Further out, the polynomial says nothing of the piece.
constexpr double newton_range = 1.5;

/// Two copies of a point may differ by this share of the pair's size, from the solver that made
/// them, and by that share of their distance from the origin, from rounding.
constexpr double copy_error = 1e-11;
constexpr double coordinate_error = 1e-14;

/// Above degree 4 a piece can turn twice as often, so its quarters count as whole pieces.
int starting_depth(const BezierPatch& patch) {
  return std::max(patch.degree_u(), patch.degree_v()) > 4 ? -1 : 0;
}

/// A part of a piece, with its poles relative to a point of the pair and in units of its size.
struct Subpatch {
  Subpatch(const Rect& part, BezierPatch poles, int level)
      : domain(part),
        patch(std::move(poles)),
        box(bounding_box(patch)),
        cone(hodograph_cone(patch)),
        depth(level) {}

  Rect domain;
  BezierPatch patch;
  Box box;
  Cone cone;
  int depth;

  const Point& corner(int k) const {
    return patch.pole(k % 2 * patch.degree_u(), k / 2 * patch.degree_v());
  }

  Subpatch quarter(int k) const {
    const double u = k % 2 == 0 ? 0 : 0.5;
    const double v = k < 2 ? 0 : 0.5;
    const Eigen::Vector2d low = in_chart({u, v});
    const Eigen::Vector2d high = in_chart({u + 0.5, v + 0.5});
    return {{low.x(), high.x(), low.y(), high.y()},
            patch.restricted({u, u + 0.5, v, v + 0.5}),
            depth + 1};
  }

  Eigen::Vector2d in_chart(const Eigen::Vector2d& at) const {
    return {domain.u0 + at.x() * domain.width(), domain.v0 + at.y() * domain.height()};
  }
};

/// Whether a point of a chart is next to a vertex, or to an edge at which the smooth sheet ends.
bool at_end_of_sheet(const PatchSurface& surface, ChartId chart, const Eigen::Vector2d& at) {
  const Topology& topology = surface.topology;
  const FaceId face = surface.charts.face(chart);
  const IdRange<HalfedgeId> sides = topology.halfedges(face);
  const int first = chart.index() - surface.charts.of(face)[0].index();
  const std::array<double, 4> inset = insets({at.x(), at.x(), at.y(), at.y()});
  int near_sides = 0;
  for (int k = 0; k < 4; ++k) {
    const bool is_spoke = sides.size() != 4 && (k == 1 || k == 2);
    if (is_spoke || inset[k] > edge_margin) continue;
    const HalfedgeId h = sides[(first + (k == 3 ? sides.size() - 1 : k)) % sides.size()];
    if (++near_sides == 2 || surface.joins[topology.edge(h)] == Join::sharp ||
        surface.is_hole(topology.face(topology.twin(h)))) {
      return true;
    }
  }
  return false;
}

bool share_vertex(const Topology& topology, FaceId a, FaceId b) {
  const FaceList::Loop ours = topology.vertices(a);
  const FaceList::Loop theirs = topology.vertices(b);
  return a == b ||
         std::find_first_of(ours.begin(), ours.end(), theirs.begin(), theirs.end()) != ours.end();
}

class CrossingSearch {
 public:
  CrossingSearch(const PatchSurface& surface, const PieceInChart& a, const PieceInChart& b)
      : surface_(surface),
        pieces_{a, b},
        neighbours_(share_vertex(surface.topology, surface.charts.face(a.chart),
                                 surface.charts.face(b.chart))),
        origin_(a.piece->patch.pole(0, 0)),
        size_(bounding_box(a.piece->patch).extend(bounding_box(b.piece->patch)).diagonal().norm()),
        rounding_(copy_error + coordinate_error * origin_.norm() / size_) {}

  std::optional<Point> run() const {
    if (!(size_ > 0)) return {};
    return pieces_[0].piece == pieces_[1].piece ? within(whole(0)) : between(whole(0), whole(1));
  }

 private:
  Subpatch whole(int which) const {
    const BezierPatch& source = pieces_[which].piece->patch;
    BezierPatch patch(source.degree_u(), source.degree_v());
    std::transform(source.begin(), source.end(), patch.begin(),
                   [&](const Point& pole) -> Point { return (pole - origin_) / size_; });
    const int depth = starting_depth(patch);
    return {pieces_[which].piece->domain, std::move(patch), depth};
  }

  std::optional<Point> within(const Subpatch& part) const {
    if (part.cone.angle < graph_angle || part.depth == depth_within_piece) return {};
    const std::array<Subpatch, 4> parts{part.quarter(0), part.quarter(1), part.quarter(2),
                                        part.quarter(3)};
    for (int k = 0; k < 4; ++k) {
      if (auto point = within(parts[k])) return point;
      for (int l = 0; l < k; ++l) {
        if (auto point = between(parts[k], parts[l])) return point;
      }
    }
    return {};
  }

  std::optional<Point> between(const Subpatch& a, const Subpatch& b) const {
    if (a.box.exteriorDistance(b.box) > rounding_ || form_one_graph(a, b) ||
        nearly_parallel(a, b) || apart(a, b) || apart(b, a)) {
      return {};
    }
    if (auto point = meet(a, b)) return point;

    // Newton's method has had its chance on parts this small and flat: they only touch.
    const bool flat = a.cone.angle + b.cone.angle < sure_crossing_angle;
    if (std::min(a.depth, b.depth) >= (flat ? depth_when_flat : depth_when_curved) ||
        std::max(a.depth, b.depth) >= depth_limit)
      return {};
    const bool split_a = a.box.diagonal().squaredNorm() >= b.box.diagonal().squaredNorm();
    for (int k = 0; k < 4; ++k) {
      if (auto point = split_a ? between(a.quarter(k), b) : between(a, b.quarter(k))) return point;
    }
    return {};
  }

  bool form_one_graph(const Subpatch& a, const Subpatch& b) const {
    if (!neighbours_ || enclosing(a.cone, b.cone).angle >= graph_angle) return false;
    for (int k = 0; k < 16; ++k) {
      if ((a.corner(k / 4) - b.corner(k % 4)).norm() <= rounding_) return true;
    }
    return false;
  }

  static bool nearly_parallel(const Subpatch& a, const Subpatch& b) {
    const Cone facing{std::copysign(1.0, a.cone.axis.dot(b.cone.axis)) * b.cone.axis, b.cone.angle};
    return widest_angle(a.cone, facing) < sure_crossing_angle;
  }

  /// Whether a plane along `a`, or square to it along one of its sides, separates the poles.
  bool apart(const Subpatch& a, const Subpatch& b) const {
    const Vector du = a.corner(1) - a.corner(0) + a.corner(3) - a.corner(2);
    const Vector dv = a.corner(2) - a.corner(0) + a.corner(3) - a.corner(1);
    const Vector normal = du.cross(dv).normalized();
    Eigen::Matrix3d axes;
    axes << normal, normal.cross(du).normalized(), normal.cross(dv).normalized();
    const auto extent = [&](const Subpatch& part) {
      Box box;
      for (const Point& pole : part.patch) box.extend(axes.transpose() * pole);
      return box;
    };
    return extent(a).exteriorDistance(extent(b)) > rounding_;
  }

  /// Newton's method with steps of least length, from the middles of the parts.
  std::optional<Point> meet(const Subpatch& a, const Subpatch& b) const {
    Eigen::Vector4d at = Eigen::Vector4d::Constant(0.5);
    for (int step = 0; step < most_newton_steps; ++step) {
      const Frame on_a = a.patch.frame(at[0], at[1]);
      const Frame on_b = b.patch.frame(at[2], at[3]);
      if (on_a.normal().cross(on_b.normal()).norm() < least_crossing_angle) return {};
      const Vector gap = on_b.position - on_a.position;
      if (gap.norm() < converged_gap) {
        if (!passes_at(0, a.in_chart(at.head<2>())) || !passes_at(1, b.in_chart(at.tail<2>())))
          return {};
        return origin_ + size_ * on_a.position;
      }
      Eigen::Matrix<double, 3, 4> jacobian;
      jacobian << on_a.du, on_a.dv, -on_b.du, -on_b.dv;
      at += jacobian.transpose() * ((jacobian * jacobian.transpose()).inverse() * gap);
      if (!((at.array() - 0.5).abs() < newton_range).all()) return {};
    }
    return {};
  }

  /// Whether the piece holds the point, and its sheet goes on to every side of it.
  bool passes_at(int which, const Eigen::Vector2d& at) const {
    const Rect& r = pieces_[which].piece->domain;
    return Rect{r.u0 - domain_slack, r.u1 + domain_slack, r.v0 - domain_slack, r.v1 + domain_slack}
               .contains(at.x(), at.y()) &&
           !at_end_of_sheet(surface_, pieces_[which].chart, at);
  }

  const PatchSurface& surface_;
  std::array<PieceInChart, 2> pieces_;
  bool neighbours_;
  Point origin_;
  double size_;
  /// How far apart two copies of one point may be, in units of the size.
  double rounding_;
};

}  // namespace

std::optional<Point> find_crossing(const PatchSurface& surface, const PieceInChart& a,
                                   const PieceInChart& b) {
  // Most pieces are graphs, and this spares them a copy.
  if (a.piece == b.piece && hodograph_cone(a.piece->patch).angle < graph_angle) return {};
  return CrossingSearch(surface, a, b).run();
}

}  // namespace fairshell
