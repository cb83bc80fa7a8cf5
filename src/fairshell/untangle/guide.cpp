#include "fairshell/untangle/guide.hpp"

#include <algorithm>
#include <utility>

#include "fairshell/support/numbers.hpp"

namespace fairshell {
namespace {

/// Normals at the corners of the cage's faces, which never reach across a sharp edge.
struct CornerNormals {
  const Cage& cage;
  const PatchSurface& surface;
  Facing facing;

  bool is_smooth(HalfedgeId h) const { return surface.joins[cage.topology.edge(h)] != Join::sharp; }

  /// The sum of term(corner) over the corners of the sector that holds `start`.
  template <class Term>
  Vector sector_sum(HalfedgeId start, const Term& term) const {
    const Topology& topology = cage.topology;
    HalfedgeId first = start;
    while (is_smooth(first)) {
      first = topology.next(topology.twin(first));
      if (first == start) break;
    }
    Vector sum = Vector::Zero();
    for (const HalfedgeId h : Topology::Fan(topology, first)) {
      sum += term(h);
      if (!is_smooth(topology.previous(h))) break;
    }
    return sum;
  }

  Vector area_round(HalfedgeId h, int rings) const {
    const Topology& topology = cage.topology;
    if (rings == 0) return cage.area_vector(topology.face(h));
    Vector sum = Vector::Zero();
    for (const HalfedgeId corner : topology.halfedges(topology.face(h))) {
      sum += sector_sum(corner, [&](HalfedgeId other) { return area_round(other, rings - 1); });
    }
    return sum;
  }

  Vector at_corner(HalfedgeId h) const {
    if (facing == Facing::corner) {
      return cage.along(cage.topology.previous(h)).cross(cage.along(h)).normalized();
    }
    return area_round(h, facing == Facing::neighbourhood ? 1 : 0).normalized();
  }

  Vector at_vertex(HalfedgeId start) const {
    return sector_sum(start,
                      [&](HalfedgeId h) -> Vector {
                        return angle_between(cage.along(h),
                                             -cage.along(cage.topology.previous(h))) *
                               at_corner(h);
                      })
        .normalized();
  }

  Vector at_edge(HalfedgeId h) const {
    const auto beside = [&](HalfedgeId side) -> Vector {
      return at_corner(side) + at_corner(cage.topology.next(side));
    };
    return (is_smooth(h) ? Vector(beside(h) + beside(cage.topology.twin(h))) : beside(h))
        .normalized();
  }
};

}  // namespace

Guide::Guide(const Cage& cage, const PatchSurface& surface, FaceId f, Facing facing) {
  const Topology& topology = cage.topology;
  const CornerNormals normals{cage, surface, facing};
  // At a corner of 0 or 180 degrees the cage has no area, but the surface must.
  const auto area_at = [&](HalfedgeId h) {
    const Vector out = cage.along(h) / 2;
    const Vector back = cage.along(topology.previous(h)) / 2;
    return std::max(out.cross(back).norm(), out.norm() * back.norm() / 10);
  };
  for (const HalfedgeId h : topology.halfedges(f)) {
    vertices_.push_back({normals.at_vertex(h), area_at(h)});
    edges_.push_back({normals.at_edge(h), (area_at(h) + area_at(topology.next(h))) / 2});
    centre_.normal += area_at(h) * normals.at_corner(h);
    centre_.area += area_at(h) / topology.side_count(f);
  }
  centre_.normal.normalize();
}

Vector Guide::in_quarter(int corner, double s, double t) const {
  const Node& before = edges_[(corner + edges_.size() - 1) % edges_.size()];
  Node blend;
  const auto add = [&](double weight, const Node& node) {
    blend.normal += weight * node.normal;
    blend.area += weight * node.area;
  };
  add((1 - s) * (1 - t), vertices_[corner]);
  add(s * (1 - t), edges_[corner]);
  add((1 - s) * t, before);
  add(s * t, centre_);
  return blend.area * blend.normal.normalized();
}

Vector Guide::area_vector(int chart, double u, double v) const {
  if (vertices_.size() != 4) return in_quarter(chart, u, v);
  int corner = 0;
  for (; u > 0.5 || v > 0.5; ++corner) u = std::exchange(v, 1 - u);
  return 4 * in_quarter(corner, 2 * u, 2 * v);
}

double Guide::chart_area() const {
  return vertices_.size() == 4 ? 4 * centre_.area : centre_.area;
}

}  // namespace fairshell
