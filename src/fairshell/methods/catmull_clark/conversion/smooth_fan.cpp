#include "fairshell/methods/catmull_clark/conversion/smooth_fan.hpp"

#include "fairshell/methods/catmull_clark/conversion/cap_fit.hpp"
#include "fairshell/methods/catmull_clark/conversion/nearest_point.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell {
namespace {

/// Each step shrinks the other modes of a flat, regular fan to about half, against the map.
constexpr int characteristic_steps = 12;
/// Of the distance from the vertex: far below the error of any cap.
constexpr double pairing_accuracy = 1e-9;
/// At about this valence a quad of the characteristic map is as wide as it is long.
constexpr double valence_of_even_quads = 6;

/// The quads round the vertex of a flat, regular fan, after so many steps that only the
/// characteristic map is left of it.
std::vector<LocalCage> characteristic_quads(int valence, NeighbourhoodTable& table) {
  IdVector<VertexId, Point> points{Point::Zero()};
  for (int i = 0; i < 2 * valence; ++i) {
    points.emplace_back(std::cos(i * pi / valence), std::sin(i * pi / valence), 0);
  }
  const Cage fan(fan_topology(valence, CapShape::Fan::closed), std::move(points));
  LocalCage first(table.around(fan.topology, sharpness_of(fan), FaceId(0)), fan.points);
  for (int level = 0; level < characteristic_steps; ++level) first = first.child(0);

  std::vector<LocalCage> quads(valence, first);
  for (int i = 1; i < valence; ++i) {
    const double cosine = std::cos(2 * pi * i / valence);
    const double sine = std::sin(2 * pi * i / valence);
    for (Point& p : quads[i].points)
      p = Point(cosine * p.x() - sine * p.y(), sine * p.x() + cosine * p.y(), 0);
  }
  return quads;
}

/// Of the quad in which `h` leaves the vertex. Those outside the neighbourhood are invalid.
OwnPoints own_points_at(const Topology& topology, HalfedgeId h) {
  const auto beyond = [&](HalfedgeId twin) {
    return twin.valid() ? topology.to(topology.next(twin)) : VertexId();
  };
  const HalfedgeId side = topology.next(h);
  const HalfedgeId right = topology.twin(side);
  const HalfedgeId top = topology.twin(topology.next(side));
  if (!right.valid()) return {topology.to(h), topology.to(side), {}, {}, {}, beyond(top)};
  const HalfedgeId inward = topology.previous(right);
  return {topology.to(h),
          topology.to(side),
          beyond(right),
          topology.from(inward),
          beyond(topology.twin(inward)),
          beyond(top)};
}

}  // namespace

SmoothFan::SmoothFan(int valence)
    : quads_(characteristic_quads(valence, table_)), map_(quads_[0], Point::Zero()) {
  FAIRSHELL_ASSERT(valence >= 3);
  const Topology& topology = quads_[0].neighbourhood->topology();
  for (const HalfedgeId h : Topology::Fan(topology, HalfedgeId(0))) {
    own_points_.push_back(own_points_at(topology, h));
  }
}

// The search is surer on a quad that has been stretched to be about as wide as it is long.
Eigen::Vector2d SmoothFan::parameters_of(const Point& point, double u, double v) {
  const Vector stretch(1, std::max(1.0, valence() / valence_of_even_quads), 1);
  const FrameFunction stretched = [&](double s, double t) {
    const Frame frame = map_.frame(s, t);
    return Frame{frame.position.cwiseProduct(stretch), frame.du.cwiseProduct(stretch),
                 frame.dv.cwiseProduct(stretch)};
  };
  const NearestPoint found =
      nearest_point(stretched, point.cwiseProduct(stretch), u, v, pairing_accuracy * point.norm());
  return {found.u, found.v};
}

Rings SmoothFan::basis_function(int control_point) const {
  LocalCage quad = quads_[0];
  std::fill(quad.points.begin(), quad.points.end(), Point::Zero());
  quad.points[control_point] = Point::UnitX();
  const Point at_vertex = quad.neighbourhood->corner_limit().apply(quad.points).row(0);
  return {std::move(quad), at_vertex};
}

std::vector<Vector> own_offsets(const std::vector<Rings>& limit, const OwnPoints& own) {
  const std::size_t turn = own_count * limit.size();
  std::vector<Vector> offsets(2 * turn);
  for (std::size_t k = 0; k < turn; ++k) {
    const std::vector<Point>& points = limit[k / own_count].quad().points;
    offsets[k] = offsets[turn + k] = points[own[k % own_count].index()] - points[0];
  }
  return offsets;
}

}  // namespace fairshell
