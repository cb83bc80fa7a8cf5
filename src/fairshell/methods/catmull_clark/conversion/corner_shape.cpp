#include "fairshell/methods/catmull_clark/conversion/corner_shape.hpp"

#include <limits>

#include "fairshell/methods/g1/features.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell {
namespace {

/// The quads that the caps cover, with their sharp edges along the tangents.
Cage corner_cage(std::vector<FittedSector>& sectors, const std::vector<BoundingTangents>& tangents,
                 bool on_boundary) {
  IdVector<VertexId, Point> points{Point::Zero()};
  std::vector<HalfedgeId> sharp;
  int faces = 0;
  for (std::size_t s = 0; s < sectors.size(); ++s) {
    sharp.emplace_back(4 * faces);
    for (int i = 0; i < sectors[s].shape.faces; ++i, ++faces) {
      const Rings::Ring& ring = sectors[s].limit[i].ring(0);
      points.push_back(i == 0 ? tangents[s].first : ring[0].pole(3, 0));
      points.push_back(ring[1].pole(3, 3));
    }
  }
  if (on_boundary) points.push_back(tangents.back().last);

  Cage cage(fan_topology(faces, on_boundary ? CapShape::Fan::open : CapShape::Fan::closed),
            std::move(points));
  cage.vertex_sharpness[VertexId(0)] = infinitely_sharp;
  for (const HalfedgeId h : sharp) cage.edge_sharpness[cage.topology.edge(h)] = infinitely_sharp;
  return cage;
}

/// So that corners can share their fits. Multiples of a right angle stay exact.
double to_whole_degrees(double angle) {
  return std::round(angle / radians(1)) / 180 * pi;
}

/// Inner tangents are sums of the bounding ones over the sine of the angle, so near a straight
/// angle any difference in their lengths would dominate them.
bool needs_equal_lengths(const CapShape& shape) {
  constexpr double least_safe_sine = 0.8;
  return shape.faces > 1 && std::abs(std::sin(shape.angle)) < least_safe_sine;
}

}  // namespace

void shape_corner(std::vector<FittedSector>& sectors, std::vector<BoundingTangents>& tangents,
                  bool on_boundary) {
  const Cage cage = corner_cage(sectors, tangents, on_boundary);
  g1::StarShape star = g1::star_shape(cage.topology, g1::sharp_edges(cage), VertexId(0));
  g1::fit_to_cage(cage, VertexId(0), star);
  if (star.tip == g1::Tip::pointed) return point_corner(sectors, tangents);

  const std::size_t count = sectors.size();
  std::vector<Vector> curves;
  curves.reserve(count + 1);
  for (const BoundingTangents& bounds : tangents) curves.push_back(bounds.first);
  if (on_boundary) curves.push_back(tangents.back().last);
  const auto after = [&](std::size_t s) -> Vector& { return curves[(s + 1) % curves.size()]; };

  double length = std::numeric_limits<double>::infinity();
  for (std::size_t s = 0; s < count; ++s) {
    CapShape& shape = sectors[s].shape;
    shape.angle = shape.faces == 1 ? pi / 2 : to_whole_degrees(star.sectors[s].angle);
    shape.tip = g1::Tip::blunt;
    if (needs_equal_lengths(shape)) length = std::min({length, curves[s].norm(), after(s).norm()});
  }
  for (std::size_t s = 0; s < count; ++s) {
    const CapShape& shape = sectors[s].shape;
    if (!needs_equal_lengths(shape)) continue;
    curves[s] = length * curves[s].normalized();
    after(s) = length * after(s).normalized();
    if (shape.angle != pi && shape.angle != 2 * pi) continue;
    const double sign = std::cos(shape.angle);
    curves[s] = length * (curves[s] + sign * after(s)).normalized();
    after(s) = sign * curves[s];
  }
  for (std::size_t s = 0; s < count; ++s) tangents[s] = {curves[s], after(s)};
}

void point_corner(std::vector<FittedSector>& sectors, std::vector<BoundingTangents>& tangents) {
  for (FittedSector& sector : sectors) {
    sector.shape.angle = pi / 2;
    sector.shape.tip = g1::Tip::pointed;
  }
  std::fill(tangents.begin(), tangents.end(), BoundingTangents{});
}

}  // namespace fairshell
