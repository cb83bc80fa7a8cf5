// Along a sharp edge the G1 conditions leave the curve free: its tangent and its bend at each end
// are unknowns by themselves. So each curve is made by fair_curve(), and written into them.
//
// Curves affect each other only at corners. Two that share a tangent there get it from their
// chords. And the two that bound a sector must open to nearly the angle of their chords, for which
// the sector's conditions were set up. Where they do not, they are turned towards those chords.
#include "fairshell/methods/g1/curve_writer.hpp"

#include <algorithm>

#include "fairshell/numerics/dense.hpp"
#include "fairshell/support/numbers.hpp"

namespace fairshell::g1 {
namespace {

/// A plane that would turn a tangent by more is given up, rather than make the curve swerve.
constexpr double largest_turn_into_a_plane = radians(45);
/// The sine of a sector's opening may fall to this share of its chords'. At 0 the corner pinches.
constexpr double least_share_of_opening = 0.5;
/// The tangents at a corner are turned to their chords in this many steps, until that holds.
constexpr int turning_steps = 8;

/// A quartic's first pole lies this share of the derivative along an edge of two patches.
constexpr double tangent_per_derivative = 1.0 / 8;

/// The cubic up to the middle of a span, as a span.
Span first_half_of(const Span& span) {
  const Point middle = (span[2] + span[3]) / 2;
  return {span[0],
          (span[0] + span[1]) / 2,
          (span[0] + 2 * span[1] + span[2]) / 4,
          (span[1] + 2 * span[2] + middle) / 4,
          (span[2] + middle) / 2,
          middle};
}

Span reversed(Span span) {
  std::reverse(span.begin(), span.end());
  return span;
}

/// Turns a derivative into each set of planes in turn, as far as that is reasonable.
Vector turned_into(const std::vector<std::vector<Vector>>& sets_of_normals, const Vector& wanted) {
  Vector result = wanted;
  std::vector<Vector> normals;
  for (const std::vector<Vector>& set : sets_of_normals) {
    if (set.empty()) continue;
    std::vector<Vector> all = normals;
    all.insert(all.end(), set.begin(), set.end());
    const Eigen::MatrixXd basis = orthonormal_basis(as_matrix(all).transpose(), least_plane_angle);
    Vector trial = wanted;
    for (int k = 0; k < basis.cols(); ++k)
      trial -= Vector(basis.col(k)).dot(trial) * Vector(basis.col(k));
    if (trial.norm() < std::cos(largest_turn_into_a_plane) * wanted.norm()) continue;
    normals = std::move(all);
    result = wanted.norm() * trial.normalized();
  }
  return result;
}

}  // namespace

std::vector<CurveEnd> ends_along(const Space& space, const Polygons& polygons,
                                 const FeatureCurve& curve, int edge) {
  const HalfedgeId h = polygons.cage.topology.halfedge(curve.edges[edge]);
  std::vector<CurveEnd> ends;
  for (const CurveEnd& end : space.ends(polygons.start_of(h))) ends.push_back(end);
  if (polygons.is_split) {
    for (const CurveEnd& end : space.ends(polygons.end_of(h))) ends.push_back(end);
  }
  if (ends.front().vertex != curve.vertices[edge]) std::reverse(ends.begin(), ends.end());
  return ends;
}

CurveEnd end_of(const Space& space, const Polygons& polygons, const FeatureCurve& curve,
                bool is_last) {
  const int last = static_cast<int>(curve.edges.size()) - 1;
  return is_last ? ends_along(space, polygons, curve, last).back()
                 : ends_along(space, polygons, curve, 0).front();
}

int unknown_of(const Space& space, VertexId v, const Stencil& stencil) {
  FAIRSHELL_ASSERT(stencil.size <= 1);
  return stencil.size == 0 ? absent : space.unknowns(v).first + stencil.terms[0].unknown;
}

void CurveWriter::write(const FeatureCurve& curve,
                        const std::function<bool(const CurveEnd&)>& keeps) const {
  const int edges = static_cast<int>(curve.edges.size());
  const std::vector<Point> points = points_of(polygons_.cage, curve);
  const std::vector<Vector> planes = flat_directions(points);
  std::vector<Knot> knots;
  for (int i = 0; i < static_cast<int>(points.size()); ++i) {
    Knot& knot = knots.emplace_back(Knot{points[i]});
    const VertexId v = curve.vertices[i];
    const CurveEnd end = i < edges ? ends_along(space_, polygons_, curve, i).front()
                                   : end_of(space_, polygons_, curve, true);
    if (!is_free(v) || keeps(end)) {
      knot.derivative = (i < edges ? 1 : -1) * derivative_at(end);
    } else if (!problem_.normals[v].isZero()) {
      knot.derivative = turned_into({{problem_.normals[v]}, planes}, estimate(curve, points, i));
    }
  }
  const std::vector<Span> spans = fair_curve(std::move(knots), curve.is_closed());
  for (int i = 0; i < edges; ++i) write_span(spans[i], ends_along(space_, polygons_, curve, i));
}

void CurveWriter::write_shared_tangent(const std::vector<FeatureCurve>& curves, WhichEnd a,
                                       WhichEnd b) const {
  const auto chord = [&](WhichEnd end) -> Vector {
    const std::vector<VertexId>& vertices = curves[end.curve].vertices;
    const int near = end.is_last ? static_cast<int>(vertices.size()) - 1 : 0;
    return polygons_.cage.points[vertices[end.is_last ? near - 1 : 1]] -
           polygons_.cage.points[vertices[near]];
  };
  const CurveEnd first = end_of(space_, polygons_, curves[a.curve], a.is_last);
  const CurveEnd second = end_of(space_, polygons_, curves[b.curve], b.is_last);
  const double sign = first.spoke->tangent.terms[0].weight * second.spoke->tangent.terms[0].weight;

  std::vector<std::vector<Vector>> planes;
  for (const WhichEnd end : {a, b}) {
    planes.push_back(flat_directions(points_of(polygons_.cage, curves[end.curve])));
  }
  // Planes come before lines, and if the lines disagree the tangent follows neither.
  if (planes[0].size() > planes[1].size()) std::swap(planes[0], planes[1]);
  if (planes[0].size() == planes[1].size()) {
    planes[0].insert(planes[0].end(), planes[1].begin(), planes[1].end());
    planes.pop_back();
  }
  if (const Vector& normal = problem_.normals[first.vertex]; !normal.isZero()) {
    planes.insert(planes.begin(), {normal});
  }
  set_derivative(first, turned_into(planes, derivative_between(sign * chord(b), chord(a))));
}

bool CurveWriter::keep_sectors_open(VertexId v) const {
  const Topology& topology = space_.topology();
  const Star& star = space_.star(v);
  if (star.tangent_count == 0) return false;
  std::vector<Vector> chords;
  for (const HalfedgeId h : topology.fan(v)) {
    chords.push_back(problem_.cage.along(h).normalized());
    if (!topology.rotated(h).valid()) {
      chords.emplace_back(-problem_.cage.along(topology.previous(h)).normalized());
    }
  }
  std::vector<std::array<int, 2>> pairs;
  std::vector<int> tied;
  for (const Sector& sector : star.shape.sectors) {
    const std::array pair{sector.first, (sector.first + sector.faces) % star.shape.edges};
    if (sector.angle == pi || sector.angle == 2 * pi) {
      tied.insert(tied.end(), pair.begin(), pair.end());
    } else {
      pairs.push_back(pair);
    }
  }
  const auto turned = [&](int spoke, double share) -> Vector {
    Vector free = derivative_at({v, &star.spokes[spoke]});
    if (std::find(tied.begin(), tied.end(), spoke) != tied.end()) return free;
    return free.norm() * ((1 - share) * free.normalized() + share * chords[spoke]).normalized();
  };
  const auto is_open = [&](double share) {
    return std::all_of(pairs.begin(), pairs.end(), [&](const std::array<int, 2>& pair) {
      const Vector meant = chords[pair[0]].cross(chords[pair[1]]);
      const Vector opening =
          turned(pair[0], share).normalized().cross(turned(pair[1], share).normalized());
      return opening.dot(meant) >= least_share_of_opening * meant.squaredNorm();
    });
  };
  if (is_open(0)) return false;
  double share = 1.0 / turning_steps;
  while (share < 1 && !is_open(share)) share += 1.0 / turning_steps;
  for (const Sector& sector : star.shape.sectors) {
    set_derivative({v, &star.spokes[sector.first]}, turned(sector.first, share));
  }
  if (topology.is_boundary(v)) {
    set_derivative({v, &star.spokes.back()}, turned(star.shape.edges - 1, share));
  }
  return true;
}

double CurveWriter::derivative_per_tangent() const {
  return (polygons_.is_split ? 2 : 1) / tangent_per_derivative;
}

Vector CurveWriter::derivative_at(const CurveEnd& end) const {
  const int unknown = unknown_of(space_, end.vertex, end.spoke->tangent);
  if (unknown == absent) return Vector::Zero();
  return derivative_per_tangent() * end.spoke->tangent.terms[0].weight * values_[unknown];
}

void CurveWriter::set_derivative(const CurveEnd& end, const Vector& derivative) const {
  set_stencil(end.vertex, end.spoke->tangent, derivative / derivative_per_tangent());
}

void CurveWriter::set_stencil(VertexId v, const Stencil& stencil, const Vector& value) const {
  const int unknown = unknown_of(space_, v, stencil);
  if (unknown != absent && is_free(v)) values_[unknown] = value / stencil.terms[0].weight;
}

Vector CurveWriter::estimate(const FeatureCurve& curve, const std::vector<Point>& points, int i) {
  const int count = static_cast<int>(points.size());
  const Vector arriving = points[i] - points[(i + count - 1) % count];
  const Vector leaving = points[(i + 1) % count] - points[i];
  if (curve.is_closed() || (0 < i && i + 1 < count)) return derivative_between(arriving, leaving);
  return i == 0 ? leaving : arriving;
}

void CurveWriter::write_start(const Span& span, const CurveEnd& end) const {
  const Vector first = end.spoke->tangent.size == 0 ? Vector::Zero() : Vector(span[1] - span[0]);
  set_stencil(end.vertex, end.spoke->tangent, 0.75 * first);
  set_stencil(end.vertex, end.spoke->bend, (first + (span[2] - span[0])) / 2);
}

void CurveWriter::write_span(const Span& span, const std::vector<CurveEnd>& ends) const {
  if (!polygons_.is_split) {
    write_start(span, ends[0]);
    write_start(reversed(span), ends[1]);
    return;
  }
  const std::array halves{first_half_of(span), first_half_of(reversed(span))};
  write_start(halves[0], ends[0]);
  write_start(reversed(halves[0]), ends[1]);
  write_start(reversed(halves[1]), ends[2]);
  write_start(halves[1], ends[3]);
  if (is_free(ends[1].vertex)) values_[space_.unknowns(ends[1].vertex).first] = halves[0].back();
}

}  // namespace fairshell::g1
