// Recovers quads from a triangulated mesh by matching triangles across their diagonals. Each
// candidate costs its distance from a flat rectangle. Pairs that follow each other in the file are
// chosen first, by dynamic programming over the list of faces. The rest are matched greedily, the
// cheapest first.
#include "fairshell/repair/join_triangles.hpp"

#include <algorithm>
#include <queue>

#include "fairshell/repair/sharpness.hpp"
#include "fairshell/repair/validate.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell {
namespace {

/// The most that a quad may bend along its diagonal, on the evidence of shape alone or of the order
/// in the file.
constexpr double most_bend_by_shape = radians(40);
constexpr double most_bend_by_order = radians(80);
/// A patch's tangents are all but parallel at a straighter corner.
constexpr double straightest_corner = radians(175);
/// Above the cost of any quad worth having, so that more pairs beat better ones.
constexpr double pair_worth = 3 * pi;
/// Of the triangles. Triangulated quads reach nearly all; chance pairs in a strip or a scan fewer.
constexpr double least_share_in_order = 0.7;
/// On a quad's cost for each quad beside it: enough to outweigh small differences of shape.
constexpr double neighbour_discount = 0.6;

/// What the tags and constraints need to find again.
class KeptEdges {
 public:
  KeptEdges(RepairState& state, const Options& options)
      : soup_(state.soup), options_(options), roles_(soup_.input().faces.count(), Role::plain) {
    const Mesh& mesh = soup_.input();
    const Constraints& constraints = options.constraints;
    const auto keep_edges = [&](const auto& edges) {
      for (const auto& edge : edges) {
        if (!mesh.points.contains(edge.from) || !mesh.points.contains(edge.to)) continue;
        named_.push_back(ends(state.survivor(edge.from), state.survivor(edge.to)));
      }
    };
    if (options.creases.from_tags) keep_edges(mesh.creases);
    keep_edges(constraints.creases);
    keep_edges(constraints.cuts);
    std::sort(named_.begin(), named_.end());

    const auto cast = [&](FaceId f, Role role) {
      if (roles_.contains(f)) roles_[f] = role;
    };
    for (const FaceId f : mesh.holes) cast(f, Role::hole);
    for (const auto& position : constraints.positions) cast(position.at.face, Role::constrained);
    for (const auto& normal : constraints.normals) cast(normal.at.face, Role::constrained);
    for (const auto& direction : constraints.directions) cast(direction.at.face, Role::constrained);
  }

  bool contains(HalfedgeId h, double bend) const {
    const HalfedgeId mate = soup_.mate(h);
    const FaceId f = soup_.input_face(soup_.face(h));
    const FaceId g = soup_.input_face(soup_.face(mate));
    return roles_[f] != roles_[g] || roles_[f] == Role::constrained ||
           part_of(soup_.input(), f) != part_of(soup_.input(), g) ||
           (options_.creases.angle && exceeds_crease_angle(bend, *options_.creases.angle)) ||
           (options_.creases.from_normals && (split_at_start(h) || split_at_start(mate))) ||
           std::binary_search(named_.begin(), named_.end(), ends(soup_.from(h), soup_.to(h)));
  }

 private:
  enum class Role { plain, hole, constrained };

  static std::pair<VertexId, VertexId> ends(VertexId a, VertexId b) { return std::minmax(a, b); }

  bool split_at_start(HalfedgeId h) const {
    return normals_differ(soup_.corner(h).normal, soup_.corner(soup_.next(soup_.mate(h))).normal);
  }

  const PolygonSoup& soup_;
  const Options& options_;
  std::vector<std::pair<VertexId, VertexId>> named_;
  IdVector<FaceId, Role> roles_;
};

HalfedgeId apex_corner(const PolygonSoup& soup, HalfedgeId h) {
  return soup.next(soup.next(h));
}

/// The quad that removing an edge would make.
struct QuadShape {
  double bend = pi;
  bool convex = false;
  /// How far it is from a flat rectangle, in radians.
  double cost = 0;

  bool plausible() const { return convex && bend <= most_bend_by_shape; }
};

QuadShape quad_shape(const PolygonSoup& soup, HalfedgeId h) {
  const Point& a = soup.point(soup.from(h));
  const Point& b = soup.point(soup.to(h));
  const Point& left = soup.point(soup.from(apex_corner(soup, h)));
  const Point& right = soup.point(soup.from(apex_corner(soup, soup.mate(h))));
  const double at_a = angle_between(left - a, b - a) + angle_between(right - a, b - a);
  const double at_b = angle_between(left - b, a - b) + angle_between(right - b, a - b);
  QuadShape shape;
  shape.bend = angle_between((b - a).cross(left - a), (right - a).cross(b - a));
  shape.convex = std::max(at_a, at_b) < straightest_corner;
  shape.cost = shape.bend;
  for (const double angle :
       {at_a, at_b, angle_between(a - left, b - left), angle_between(a - right, b - right)}) {
    shape.cost += std::abs(angle - pi / 2);
  }
  return shape;
}

/// Chooses for each triangle the side across which it is joined, if any.
class TriangleMatching {
 public:
  TriangleMatching(const PolygonSoup& soup, const KeptEdges& kept)
      : soup_(soup), shapes_(soup.sides().size()), diagonals_(soup.faces().count()) {
    const auto in_triangle = [&](HalfedgeId h) { return soup.sides(soup.face(h)).size() == 3; };
    soup.for_each_edge([&](const std::vector<HalfedgeId>& sides) {
      if (sides.size() != 2 || !in_triangle(sides[0]) || !in_triangle(sides[1])) return;
      const QuadShape shape = quad_shape(soup, sides[0]);
      if (!kept.contains(sides[0], shape.bend)) shapes_[sides[0]] = shapes_[sides[1]] = shape;
    });
    match_by_order();
    match_by_shape();
  }

  HalfedgeId diagonal(FaceId f) const { return diagonals_[f]; }

 private:
  FaceId across(HalfedgeId h) const { return soup_.face(soup_.mate(h)); }
  bool is_free(HalfedgeId h) const {
    return !diagonals_[soup_.face(h)].valid() && !diagonals_[across(h)].valid();
  }
  void match(HalfedgeId h) {
    diagonals_[soup_.face(h)] = h;
    diagonals_[across(h)] = soup_.mate(h);
  }

  HalfedgeId side_to_previous_face(FaceId f) const {
    for (const HalfedgeId h : soup_.sides(f)) {
      if (across(h).index() == f.index() - 1 && shapes_[h].bend <= most_bend_by_order) return h;
    }
    return {};
  }

  /// Most exporters write the halves of a quad one after the other. This takes the best such pairs,
  /// so that a true triangle does not put those after it out of step. Triangle strips come in order
  /// too, so the order is believed only if it explains most triangles by fair quads.
  void match_by_order() {
    const int count = soup_.faces().count();
    std::vector<double> worth_of_first(count + 1, 0.0);
    int triangles = 0;
    for (int n = 1; n <= count; ++n) {
      const FaceId f(n - 1);
      triangles += soup_.sides(f).size() == 3 ? 1 : 0;
      worth_of_first[n] = worth_of_first[n - 1];
      if (const HalfedgeId h = side_to_previous_face(f); h.valid()) {
        const double joined = worth_of_first[n - 2] + pair_worth - shapes_[h].cost;
        worth_of_first[n] = std::max(worth_of_first[n], joined);
      }
    }
    int explained = 0;
    for (int n = count; n > 0; --n) {
      if (worth_of_first[n] == worth_of_first[n - 1]) continue;
      const HalfedgeId h = side_to_previous_face(FaceId(--n));
      match(h);
      if (shapes_[h].convex && shapes_[h].cost < pi) explained += 2;
    }
    if (explained < least_share_in_order * triangles)
      diagonals_.assign(diagonals_.size(), HalfedgeId());
  }

  /// Best quads first. One that continues a row of quads gains on the others, so that a pattern
  /// spreads instead of meeting a rival in a line of stray triangles.
  void match_by_shape() {
    using Offer = std::pair<double, HalfedgeId>;
    std::priority_queue<Offer, std::vector<Offer>, std::greater<>> offers;
    const auto offer = [&](HalfedgeId h) {
      if (shapes_[h].plausible() && is_free(h)) offers.emplace(cost_in_context(h), h);
    };
    for (const HalfedgeId h : soup_.sides()) {
      if (h < soup_.mate(h)) offer(h);
    }
    while (!offers.empty()) {
      const HalfedgeId best = offers.top().second;
      offers.pop();
      if (!is_free(best)) continue;
      match(best);
      for (const FaceId half : {soup_.face(best), across(best)}) {
        for (const HalfedgeId rim : soup_.sides(half)) {
          if (soup_.sides(across(rim)).size() != 3) continue;
          for (const HalfedgeId h : soup_.sides(across(rim))) offer(h);
        }
      }
    }
  }

  double cost_in_context(HalfedgeId diagonal) const {
    double cost = shapes_[diagonal].cost;
    for (const HalfedgeId h : {diagonal, soup_.mate(diagonal)}) {
      for (const HalfedgeId rim : {soup_.next(h), apex_corner(soup_, h)}) {
        if (diagonals_[across(rim)].valid()) cost *= neighbour_discount;
      }
    }
    return cost;
  }

  const PolygonSoup& soup_;
  IdVector<HalfedgeId, QuadShape> shapes_;
  IdVector<FaceId, HalfedgeId> diagonals_;
};

}  // namespace

void join_triangles(RepairState& state, const Options& options) {
  PolygonSoup& soup = state.soup;
  const TriangleMatching matching(soup, KeptEdges(state, options));
  soup.rewrite([&](FaceId f, SoupLoop& loop, const PolygonSoup::Emit& emit) {
    if (const HalfedgeId h = matching.diagonal(f); h.valid()) {
      const HalfedgeId mate = soup.mate(h);
      if (mate < h) return;
      SoupCorner apex = soup.corner(apex_corner(soup, mate));
      if (soup.from(mate) == soup.from(h)) apex.normal = -apex.normal;
      loop.insert(loop.begin() + (h.index() - soup.faces().first_corner(f)) + 1, apex);
      ++state.report.repairs.joined_triangle_pairs;
    }
    emit(loop);
  });
}

}  // namespace fairshell
