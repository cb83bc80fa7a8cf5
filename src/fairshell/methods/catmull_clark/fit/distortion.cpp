// A corner's distortion is the squares of its sides and of its area, over that area as seen along
// the normal of its vertex. So it grows where a quad turns over in its plane, and also where the
// cage bends back on itself. The area is kept smoothly above zero (Garanzha and others 2021), which
// leads a corner that has turned over back to the right side.
#include "fairshell/methods/catmull_clark/fit/distortion.hpp"

#include <algorithm>

#include "fairshell/methods/catmull_clark/rules/sharpness.hpp"
#include "fairshell/support/sorted.hpp"

namespace fairshell::fit {
namespace {

constexpr double distortion_weight = 0.5;
/// That of a corner of about 30 degrees.
constexpr double harmless_distortion = 1.5;
/// That of about 6 degrees: the most that a corner may keep if the surface is sound there.
constexpr double most_harmless_distortion = 8;
/// The share of its area below which a corner counts as ever less, but never as nothing.
constexpr double vanishing_area = 0.1;
/// In tolerances.
constexpr double shortest_side = 0.08;
/// In square tolerances: a smaller corner weighs as this, or the gaps would crumple it.
constexpr double least_area = 0.5;
/// Two creases may meet at any angle that has a larger sine.
constexpr double narrowest_cusp = 0.1;

/// A small quad counts for less, since it turns over most easily, but the normal of a sharp ridge
/// must not lean far towards its larger side.
Vector normal_of_sector(const Draft& draft, const std::vector<HalfedgeId>& sector) {
  constexpr double least_cosine = 0.7;
  Vector sum = Vector::Zero();
  for (const HalfedgeId h : sector) {
    const FaceId f = draft.cage.topology.face(h);
    const Vector area = draft.cage.area_vector(f);
    const Vector& known = draft.quads[f].normal;
    const bool is_askew = !known.isZero() && area.dot(known) < least_cosine * area.norm();
    sum += std::sqrt(area.norm()) * (is_askew ? known : area.normalized());
  }
  return sum.normalized();
}

}  // namespace

Distortion::Distortion(const Draft& draft, const std::vector<VertexId>& vertices,
                       const std::vector<VertexId>& sound, double tolerance)
    : draft_(draft), tolerance_(tolerance) {
  const Topology& topology = draft.cage.topology;
  const Sharpness sharpness = sharpness_of(draft.cage);
  for (const VertexId v : vertices) {
    for (const HalfedgeId h : topology.fan(v)) {
      corners_.push_back({sector_of(topology, sharpness, h), h, v.index(), topology.to(h).index(),
                          topology.from(topology.previous(h)).index(), harmless_distortion});
    }
  }
  update();
  const PointMatrix points = as_matrix(draft.cage.points);
  for (Corner& corner : corners_) {
    if (!sorted_contains(sound, VertexId(corner.vertex))) continue;
    corner.harmless = std::min(corner.harmless * std::exp(strain_of(corner, points).excess),
                               most_harmless_distortion);
  }
}

void Distortion::update() {
  const Cage& cage = draft_.cage;
  const Topology& topology = cage.topology;
  const auto length_for = [&](HalfedgeId h) {
    const double opposite = cage.along(topology.next(topology.next(h))).norm();
    return std::max((cage.along(h).norm() + opposite) / 2, shortest_side * tolerance_);
  };
  for (Corner& corner : corners_) {
    const HalfedgeId h = corner.halfedge;
    const HalfedgeId before = topology.previous(h);
    const Vector normal = normal_of_sector(draft_, corner.sector);
    corner.first_length = length_for(h);
    corner.last_length = length_for(before);
    double area = corner.first_length * corner.last_length;
    if (corner.sector.size() == 1) {
      area = std::clamp(cage.along(before).cross(cage.along(h)).dot(normal), narrowest_cusp * area,
                        area);
    }
    corner.normal = normal / area;
    const auto [shorter, longer] = std::minmax(corner.first_length, corner.last_length);
    corner.weight = distortion_weight * std::max(shorter * std::sqrt(shorter * longer),
                                                 least_area * tolerance_ * tolerance_);
  }
}

Distortion::Strain Distortion::strain_of(const Corner& corner, const PointMatrix& points) {
  const Vector a = points.row(corner.first) - points.row(corner.vertex);
  const Vector b = points.row(corner.last) - points.row(corner.vertex);
  const Vector a_scaled = a / (corner.first_length * corner.first_length);
  const Vector b_scaled = b / (corner.last_length * corner.last_length);
  const double area = a.cross(b).dot(corner.normal);
  const double squares = a.dot(a_scaled) + b.dot(b_scaled) + 1 + area * area;
  const double root = std::sqrt(area * area + vanishing_area * vanishing_area);
  const double ratio = squares / (2 * (area + root) * corner.harmless);
  if (ratio <= 1) return {0, Vector::Zero(), Vector::Zero()};
  const double by_area = 2 * area / squares - 1 / root;
  return {std::log(ratio), 2 / squares * a_scaled + by_area * b.cross(corner.normal),
          2 / squares * b_scaled + by_area * corner.normal.cross(a)};
}

double Distortion::value(const PointMatrix& points, PointMatrix& gradient) const {
  double sum = 0;
  for (const Corner& corner : corners_) {
    const Strain strain = strain_of(corner, points);
    if (strain.excess == 0) continue;
    const double slope = corner.weight * strain.excess;
    sum += slope * strain.excess;
    gradient.row(corner.first) += 2 * slope * strain.by_first;
    gradient.row(corner.last) += 2 * slope * strain.by_last;
    gradient.row(corner.vertex) -= 2 * slope * (strain.by_first + strain.by_last);
  }
  return sum;
}

void Distortion::add_stiffness(const PointMatrix& points,
                               std::vector<Eigen::Matrix3d>& blocks) const {
  for (const Corner& corner : corners_) {
    const Strain strain = strain_of(corner, points);
    const auto add = [&](int vertex, const Vector& slope) {
      blocks[vertex] += (corner.weight * slope) * slope.transpose();
    };
    add(corner.first, strain.by_first);
    add(corner.last, strain.by_last);
    add(corner.vertex, strain.by_first + strain.by_last);
  }
}

bool Distortion::is_slight(const PointMatrix& points) const {
  // That of a corner of about 10 degrees.
  constexpr double slight_excess = 1;
  return std::all_of(corners_.begin(), corners_.end(), [&](const Corner& corner) {
    return strain_of(corner, points).excess < slight_excess;
  });
}

}  // namespace fairshell::fit
