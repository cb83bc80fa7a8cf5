#include "fairshell/quality/crossing.hpp"

#include <algorithm>

#include <Eigen/LU>

#include "fairshell/quality/insets.hpp"
#include "fairshell/quality/normal_bounds.hpp"

namespace fairshell {
namespace {

constexpr double least_crossing_angle = radians(1);
constexpr double sure_crossing_angle = radians(5);
/// A connected sheet whose normals all lie within this of one direction is a graph over a plane.
constexpr double graph_angle = radians(85);
/// In chart parameters: how far past a sharp edge another sheet must be to pass through.
constexpr double edge_margin = 1e-4;

/// A part of a piece, with its poles relative to a point of the pair and in units of its size.
struct Shard {
  Shard(const Rect& part, const BezierPatch& poles, int level)
      : domain(part),
        patch(poles),
        box(bounding_box(poles)),
        cone(hodograph_cone(poles)),
        depth(level) {}

  Rect domain;
  BezierPatch patch;
  Box box;
  Cone cone;
  int depth;

  const Point& corner(int k) const {
    return patch.pole(k % 2 * patch.degree_u(), k / 2 * patch.degree_v());
  }

  Shard quarter(int k) const {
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
        rounding_(1e-11 + 1e-14 * origin_.norm() / size_) {}

  std::optional<Point> run() const {
    if (!(size_ > 0)) return {};
    return pieces_[0].piece == pieces_[1].piece ? within(whole(0)) : between(whole(0), whole(1));
  }

 private:
  Shard whole(int which) const {
    BezierPatch patch = pieces_[which].piece->patch;
    for (Point& pole : patch) pole = (pole - origin_) / size_;
    return {pieces_[which].piece->domain, patch, 0};
  }

  std::optional<Point> within(const Shard& shard) const {
    if (shard.cone.angle < graph_angle || shard.depth == 4) return {};
    const std::array<Shard, 4> parts{shard.quarter(0), shard.quarter(1), shard.quarter(2),
                                     shard.quarter(3)};
    for (int k = 0; k < 4; ++k) {
      if (auto point = within(parts[k])) return point;
      for (int l = 0; l < k; ++l) {
        if (auto point = between(parts[k], parts[l])) return point;
      }
    }
    return {};
  }

  std::optional<Point> between(const Shard& a, const Shard& b) const {
    if (a.box.exteriorDistance(b.box) > rounding_ || form_one_graph(a, b) ||
        nearly_parallel(a, b) || apart(a, b) || apart(b, a)) {
      return {};
    }
    if (auto point = meet(a, b)) return point;

    // Newton's method has had its chance on shards this small and flat: they only touch.
    const bool flat = a.cone.angle + b.cone.angle < sure_crossing_angle;
    if (std::min(a.depth, b.depth) >= (flat ? 4 : 6) || std::max(a.depth, b.depth) >= 30) return {};
    const bool split_a = a.box.diagonal().squaredNorm() >= b.box.diagonal().squaredNorm();
    for (int k = 0; k < 4; ++k) {
      if (auto point = split_a ? between(a.quarter(k), b) : between(a, b.quarter(k))) return point;
    }
    return {};
  }

  bool form_one_graph(const Shard& a, const Shard& b) const {
    if (!neighbours_ || enclosing(a.cone, b.cone).angle >= graph_angle) return false;
    for (int k = 0; k < 16; ++k) {
      if ((a.corner(k / 4) - b.corner(k % 4)).norm() <= rounding_) return true;
    }
    return false;
  }

  static bool nearly_parallel(const Shard& a, const Shard& b) {
    const Cone facing{std::copysign(1.0, a.cone.axis.dot(b.cone.axis)) * b.cone.axis, b.cone.angle};
    return widest_angle(a.cone, facing) < sure_crossing_angle;
  }

  /// Whether a plane along `a`, or square to it along one of its sides, separates the poles.
  bool apart(const Shard& a, const Shard& b) const {
    const Vector du = a.corner(1) - a.corner(0) + a.corner(3) - a.corner(2);
    const Vector dv = a.corner(2) - a.corner(0) + a.corner(3) - a.corner(1);
    const Vector normal = du.cross(dv).normalized();
    Eigen::Matrix3d axes;
    axes << normal, normal.cross(du).normalized(), normal.cross(dv).normalized();
    const auto extent = [&](const Shard& shard) {
      Box box;
      for (const Point& pole : shard.patch) box.extend(axes.transpose() * pole);
      return box;
    };
    return extent(a).exteriorDistance(extent(b)) > rounding_;
  }

  /// Newton's method with steps of least length, from the middles of the shards.
  std::optional<Point> meet(const Shard& a, const Shard& b) const {
    Eigen::Vector4d at = Eigen::Vector4d::Constant(0.5);
    for (int step = 0; step < 10; ++step) {
      const Frame on_a = a.patch.frame(at[0], at[1]);
      const Frame on_b = b.patch.frame(at[2], at[3]);
      if (on_a.normal().cross(on_b.normal()).norm() < least_crossing_angle) return {};
      const Vector gap = on_b.position - on_a.position;
      if (gap.norm() < 1e-13) {
        if (!passes_at(0, a.in_chart(at.head<2>())) || !passes_at(1, b.in_chart(at.tail<2>())))
          return {};
        return origin_ + size_ * on_a.position;
      }
      Eigen::Matrix<double, 3, 4> jacobian;
      jacobian << on_a.du, on_a.dv, -on_b.du, -on_b.dv;
      at += jacobian.transpose() * ((jacobian * jacobian.transpose()).inverse() * gap);
      if (!((at.array() - 0.5).abs() < 1.5).all()) return {};
    }
    return {};
  }

  /// Whether the piece holds the point, and its sheet goes on to every side of it.
  bool passes_at(int which, const Eigen::Vector2d& at) const {
    const Rect& r = pieces_[which].piece->domain;
    constexpr double slack = 1e-9;
    return Rect{r.u0 - slack, r.u1 + slack, r.v0 - slack, r.v1 + slack}.contains(at.x(), at.y()) &&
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
  return CrossingSearch(surface, a, b).run();
}

}  // namespace fairshell
