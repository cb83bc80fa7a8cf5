#include "fairshell/remesh/walk.hpp"

#include <limits>

#include "fairshell/numerics/closest_point.hpp"

namespace fairshell::remesh {

Foot nearest_on_surface(const TriangleMesh& mesh, HalfedgeId start, const Point& point) {
  Foot best{start};
  Vector weights = Vector::Zero();
  double least = std::numeric_limits<double>::infinity();
  const auto improves = [&](HalfedgeId h) {
    const IdRange<HalfedgeId> sides = mesh.sides(mesh.face(h));
    const Point& a = mesh.start(sides[0]);
    const Point& b = mesh.start(sides[1]);
    const Point& c = mesh.start(sides[2]);
    const Vector w = closest_on_triangle(point, a, b, c);
    const Point foot = w[0] * a + w[1] * b + w[2] * c;
    const double distance = (foot - point).squaredNorm();
    if (!(distance < least)) return false;
    least = distance;
    weights = w;
    best = {sides[0], foot};
    return true;
  };
  const auto improves_round = [&](HalfedgeId first) {
    for (HalfedgeId h = first; !mesh.is_feature(mesh.previous(h));) {
      h = mesh.twin(mesh.previous(h));
      if (h == first) return false;
      if (improves(h)) return true;
    }
    for (HalfedgeId h = first; !mesh.is_feature(h);) {
      if (improves(h = mesh.next(mesh.twin(h)))) return true;
    }
    return false;
  };

  for (bool moved = improves(start); moved;) {
    int corner = 0;
    if (weights.minCoeff(&corner) > 0) break;
    const HalfedgeId side = mesh.next(HalfedgeId(best.halfedge.index() + corner));
    if (weights.maxCoeff(&corner) == 1) {
      moved = improves_round(HalfedgeId(best.halfedge.index() + corner));
    } else {
      moved = !mesh.is_feature(side) && improves(mesh.twin(side));
    }
  }
  return best;
}

Foot nearest_on_feature(const TriangleMesh& mesh, HalfedgeId start, const Point& point) {
  const auto foot_on = [&](HalfedgeId h) {
    const double t = closest_on_segment(point, mesh.start(h), mesh.points[mesh.to(h)]);
    return Foot{h, mesh.start(h) + t * mesh.along(h)};
  };
  Foot best = foot_on(start);
  for (const bool forward : {true, false}) {
    // A few edges that lead no nearer are passed over, since a scan's border zigzags.
    constexpr int patience = 2;
    HalfedgeId h = best.halfedge;
    for (int misses = 0; misses < patience;) {
      if (mesh.kinds[forward ? mesh.to(h) : mesh.from(h)] == VertexKind::corner) break;
      do {
        h = forward ? mesh.next(h) : mesh.previous(h);
      } while (!mesh.is_feature(h) && (h = mesh.twin(h)).valid());
      const Foot foot = foot_on(h);
      const bool nearer = (foot.point - point).squaredNorm() < (best.point - point).squaredNorm();
      misses = nearer ? 0 : misses + 1;
      if (nearer) best = foot;
    }
  }
  return best;
}

Point walk_across(const TriangleMesh& mesh, HalfedgeId h, double distance,
                  const std::function<bool(HalfedgeId, double)>& may_cross) {
  const Point origin = mesh.middle(h);
  const Vector axis = mesh.along(h);
  const auto height = [&](VertexId v) { return (mesh.points[v] - origin).dot(axis); };
  Point here = origin;
  double left = distance;
  const HalfedgeId first = h;
  // The half-edge by which each face is entered runs from below the plane to above it.
  do {
    const HalfedgeId exit = height(mesh.apex(h)) < 0 ? mesh.next(h) : mesh.previous(h);
    const double above = height(mesh.from(exit));
    const double below = height(mesh.to(exit));
    if (!(above > below)) break;
    const Vector step = mesh.start(exit) + above / (above - below) * mesh.along(exit) - here;
    if (step.norm() >= left) return here + left * step.normalized();
    here += step;
    left -= step.norm();
    if (may_cross && !may_cross(exit, distance - left)) break;
    h = mesh.twin(exit);
  } while (h.valid() && h != first);
  return here;
}

}  // namespace fairshell::remesh
