#include "fairshell/remesh/holes.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "fairshell/numerics/cholesky.hpp"
#include "fairshell/support/disjoint_sets.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell::remesh {
namespace {

/// Cuts off the sharpest corner that holds no other vertex, until a triangle is left.
class EarClipper {
 public:
  EarClipper(const TriangleMesh& mesh, const std::vector<VertexId>& loop)
      : before_(loop.size()), after_(loop.size()), costs_(loop.size()) {
    const int n = static_cast<int>(loop.size());
    for (const VertexId v : loop) points_.push_back(mesh.points[v]);
    for (int i = 0; i < n; ++i) {
      after_[i] = (i + 1) % n;
      before_[after_[i]] = i;
      normal_ += (points_[i] - points_[0]).cross(points_[after_[i]] - points_[0]);
    }
    for (int i = 0; i < n; ++i) costs_[i] = cost(i);
  }

  /// Three places in the loop, the ear's tip in the middle.
  std::array<int, 3> clip() {
    const int tip =
        static_cast<int>(std::min_element(costs_.begin(), costs_.end()) - costs_.begin());
    const int a = before_[tip];
    const int b = after_[tip];
    after_[a] = b;
    before_[b] = a;
    costs_[tip] = std::numeric_limits<double>::infinity();
    costs_[a] = cost(a);
    costs_[b] = cost(b);
    return {a, tip, b};
  }

 private:
  double turn(int a, int b, int c) const {
    return (points_[b] - points_[a]).cross(points_[c] - points_[a]).dot(normal_);
  }

  double cost(int tip) const {
    const int a = before_[tip];
    const int b = after_[tip];
    const double angle = angle_between(points_[a] - points_[tip], points_[b] - points_[tip]);
    if (turn(a, tip, b) <= 0) return 4 * pi - angle;
    for (int i = after_[b]; i != a && i != tip; i = after_[i]) {
      if (turn(a, tip, i) >= 0 && turn(tip, b, i) >= 0 && turn(b, a, i) >= 0) return angle + pi;
    }
    return angle;
  }

  std::vector<Point> points_;
  std::vector<int> before_;
  std::vector<int> after_;
  std::vector<double> costs_;
  Vector normal_ = Vector::Zero();
};

bool is_narrow(const TriangleMesh& mesh, const std::vector<HalfedgeId>& loop, double width) {
  for (const HalfedgeId a : loop) {
    for (const HalfedgeId b : loop) {
      if ((mesh.start(a) - mesh.start(b)).norm() > width) return false;
    }
  }
  return true;
}

/// Among the half-edges from `first` on.
void refine_filling(TriangleMesh& mesh, int first, double longest) {
  constexpr int most_rounds = 30;
  const auto is_inner = [&](HalfedgeId h) {
    return mesh.stands_for_edge(h) && mesh.twin(h).index() >= first;
  };
  bool changed = true;
  for (int round = 0; changed && round < most_rounds; ++round) {
    changed = false;
    for (const HalfedgeId h : IdRange<HalfedgeId>(first, mesh.halfedges.count())) {
      if (!is_inner(h)) continue;
      const double opposite =
          mesh.angle(mesh.previous(h)) + mesh.angle(mesh.previous(mesh.twin(h)));
      if (opposite > radians(181) && mesh.can_flip(h)) {
        mesh.flip(h);
      } else if (mesh.along(h).norm() > longest) {
        mesh.split(h, mesh.middle(h));
      } else {
        continue;
      }
      changed = true;
    }
  }
}

/// Moves the vertices from `first` on, to minimise the squared Laplacian there and on the rim.
void fair_filling(TriangleMesh& mesh, std::vector<VertexId> rows, int first) {
  const IdRange<VertexId> inner(first, mesh.points.count());
  if (inner.size() == 0) return;
  for (const VertexId v : inner) rows.push_back(v);
  Triplets entries;
  PointMatrix change = PointMatrix::Zero(inner.size(), 3);
  for (const VertexId v : rows) {
    std::vector<std::pair<int, double>> row;
    Vector laplacian = Vector::Zero();
    double total = 0;
    mesh.for_each_neighbour(v, [&](VertexId w, HalfedgeId h) {
      const double weight = mesh.cotangent_weight(h);
      laplacian += weight * (mesh.points[w] - mesh.points[v]);
      total += weight;
      if (w.index() >= first) row.emplace_back(w.index() - first, weight);
    });
    if (v.index() >= first) row.emplace_back(v.index() - first, -total);
    double area = 0;
    for (const HalfedgeId h : mesh.fan(v)) area += mesh.area_vector(mesh.face(h)).norm();
    for (const auto& [i, a] : row) {
      change.row(i) -= a / area * laplacian;
      for (const auto& [j, b] : row) entries.emplace_back(i, j, a * b / area);
    }
  }
  Cholesky(sparse_matrix(inner.size(), inner.size(), entries), {0, 1e-12}).solve_points(change);
  for (const VertexId v : inner) mesh.points[v] += change.row(v.index() - first);
}

}  // namespace

std::vector<HalfedgeId> add_polygon(TriangleMesh& mesh, const std::vector<VertexId>& loop) {
  if (loop.size() == 3) {
    const HalfedgeId h = mesh.add_face(loop[0], loop[1], loop[2]);
    return {h, mesh.next(h), mesh.previous(h)};
  }
  std::vector<HalfedgeId> sides(loop.size());
  // Where an ear has been cut off, the side that now starts at a place has a face behind it.
  std::vector<HalfedgeId> behind(loop.size());
  const auto lay = [&](int place, HalfedgeId h) {
    if (behind[place].valid()) return mesh.join(h, behind[place]);
    sides[place] = h;
  };
  EarClipper clipper(mesh, loop);
  for (std::size_t left = loop.size(); left >= 3; --left) {
    const auto [a, tip, b] = clipper.clip();
    const HalfedgeId h = mesh.add_face(loop[a], loop[tip], loop[b]);
    lay(a, h);
    lay(tip, mesh.next(h));
    if (left == 3) lay(b, mesh.previous(h));
    behind[a] = mesh.previous(h);
  }
  return sides;
}

std::vector<std::vector<HalfedgeId>> find_holes(const TriangleMesh& mesh, double width) {
  DisjointSets parts(mesh.points.count());
  for (const HalfedgeId h : mesh.halfedges.ids())
    parts.unite(mesh.from(h).index(), mesh.to(h).index());
  std::vector<Box> part_boxes(mesh.points.size());
  for (const VertexId v : mesh.vertices()) part_boxes[parts.find(v.index())].extend(mesh.points[v]);

  std::vector<std::vector<HalfedgeId>> holes;
  IdVector<HalfedgeId, bool> seen(mesh.halfedges.size(), false);
  for (const HalfedgeId first : mesh.halfedges.ids()) {
    if (mesh.twin(first).valid() || seen[first]) continue;
    std::vector<HalfedgeId> loop;
    Box box;
    for (HalfedgeId h = first; !seen[h]; h = mesh.outgoing[mesh.to(h)]) {
      seen[h] = true;
      loop.push_back(h);
      box.extend(mesh.start(h));
    }
    constexpr double share_of_rim = 0.95;
    const Box& part = part_boxes[parts.find(mesh.from(first).index())];
    const bool is_rim = box.diagonal().norm() > share_of_rim * part.diagonal().norm();
    if (!is_rim && loop.size() >= 3 && is_narrow(mesh, loop, width))
      holes.push_back(std::move(loop));
  }
  return holes;
}

void fill_hole(TriangleMesh& mesh, const std::vector<HalfedgeId>& hole) {
  const int first_halfedge = mesh.halfedges.count();
  const int first_vertex = mesh.points.count();
  std::vector<VertexId> rim;
  double length = 0;
  for (auto h = hole.rbegin(); h != hole.rend(); ++h) {
    rim.push_back(mesh.to(*h));
    length += mesh.along(*h).norm();
  }
  const std::vector<HalfedgeId> sides = add_polygon(mesh, rim);
  for (std::size_t i = 0; i < sides.size(); ++i) {
    mesh.join(sides[i], hole[hole.size() - 1 - i]);
    mesh.set_line(sides[i], Line::none);
  }
  refine_filling(mesh, first_halfedge, 1.5 * length / static_cast<double>(hole.size()));
  fair_filling(mesh, std::move(rim), first_vertex);
}

}  // namespace fairshell::remesh
