#include "fairshell/untangle/guide.hpp"

#include <algorithm>
#include <utility>

#include "fairshell/support/numbers.hpp"

namespace fairshell {
namespace {

/// At a corner of 0 or 180 degrees the cage has no area, but the surface must.
constexpr double least_corner_sine = 0.1;

/// Normals at the corners of the cage's faces, which never reach across a sharp edge.
struct CornerNormals {
  const Cage& cage;
  const PatchSurface& surface;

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

  Vector of_face(HalfedgeId h) const {
    return cage.area_vector(cage.topology.face(h)).normalized();
  }

  Vector at_vertex(HalfedgeId start) const {
    return sector_sum(start,
                      [&](HalfedgeId h) -> Vector {
                        return angle_between(cage.along(h),
                                             -cage.along(cage.topology.previous(h))) *
                               of_face(h);
                      })
        .normalized();
  }

  Vector at_edge(HalfedgeId h) const {
    return is_smooth(h) ? (of_face(h) + of_face(cage.topology.twin(h))).normalized() : of_face(h);
  }
};

}  // namespace

Guide::Guide(const Cage& cage, const PatchSurface& surface, FaceId f) {
  const Topology& topology = cage.topology;
  const CornerNormals normals{cage, surface};
  const auto area_at = [&](HalfedgeId h) {
    const Vector out = cage.along(h) / 2;
    const Vector back = cage.along(topology.previous(h)) / 2;
    return std::max(out.cross(back).norm(), least_corner_sine * out.norm() * back.norm());
  };
  for (const HalfedgeId h : topology.halfedges(f)) {
    vertices_.push_back({normals.at_vertex(h), area_at(h)});
    edges_.push_back({normals.at_edge(h), (area_at(h) + area_at(topology.next(h))) / 2});
    centre_.area += area_at(h) / topology.side_count(f);
  }
  centre_.normal = cage.area_vector(f).normalized();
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
