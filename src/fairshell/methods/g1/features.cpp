// The G1 conditions at a vertex depend on how wide each of its sectors opens. Along a smooth curve
// that is half a turn. At a corner it is read off the cage: the angle between the sector's two
// bounding edges, seen along the mean normal of its faces. The cases here are those in which that
// angle would make the conditions singular, or the tangent plane a bad fit to the faces.
#include "fairshell/methods/g1/features.hpp"

#include <algorithm>

#include "fairshell/methods/g1/space.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/sorted.hpp"

namespace fairshell::g1 {
namespace {

/// Two edges that miss a straight line by less are one curve, whatever the faces beside them.
constexpr double negligible_kink = radians(2);
/// So are two that miss it by less than this, if the plane through them is tilted against the faces
/// by more than the next angle. The kink is then the surface's own curvature, and no corner.
constexpr double largest_kink_of_a_curve = radians(50);
constexpr double tilt_of_a_curved_wall = radians(45);
/// With a greater tilt, no tangent plane holds both the sector's faces and its bounding edges.
constexpr double largest_tilt_of_a_tangent_plane = radians(60);

/// A sector's inner tangents are divided by the sine of its angle, which must stay clear of zero.
constexpr double narrowest_sector = radians(10);
constexpr double margin_round_half_turn = radians(2);
/// Three faces this near to three right angles are taken for them, which makes their edges C1.
constexpr double three_right_angles_slack = radians(30);
/// A sliver on a curved surface can seem to open by a little less than nothing.
constexpr double least_sliver_angle = radians(-20);

/// The outline turns inward by about a right angle or more.
constexpr double least_concave_corner = radians(255);
/// The outline all but doubles back, as where a cut ends.
constexpr double least_end_of_cut = radians(330);
/// A patch whose corner opens wider has next to no area there, and folds easily.
constexpr double widest_patch_corner = radians(160);

/// A sector as the cage has it.
struct Wedge {
  Vector start;
  Vector end;
  Vector normal = Vector::Zero();
  /// From start to end, seen along the normal.
  double angle = 0;

  /// The angle between the normal and that of the plane through both bounding edges, which is the
  /// tangent plane that a corner would impose.
  double tilt() const {
    return std::acos(std::min(1.0, std::abs(start.cross(end).normalized().dot(normal))));
  }
};

Wedge measure(const Cage& cage, VertexId v, const Sector& sector) {
  const Topology& topology = cage.topology;
  HalfedgeId h = topology.halfedge(v);
  for (int i = 0; i < sector.first; ++i) h = topology.rotated(h);

  Wedge wedge{cage.along(h), cage.along(h)};
  double face_angles = 0;
  for (int i = 0; i < sector.faces; ++i) {
    if (i > 0) h = topology.rotated(h);
    wedge.end = -cage.along(topology.previous(h));
    wedge.normal += cage.area_vector(topology.face(h)).normalized();
    face_angles += angle_between(cage.along(h), wedge.end);
  }
  wedge.normal.normalize();

  const Vector& n = wedge.normal;
  wedge.angle = std::atan2(wedge.start.cross(wedge.end).dot(n),
                           wedge.start.dot(wedge.end) - wedge.start.dot(n) * wedge.end.dot(n));
  // The two edges alone cannot tell a sliver from a full turn.
  if (wedge.angle < least_sliver_angle || face_angles > wedge.angle + pi) wedge.angle += 2 * pi;
  return wedge;
}

bool is_tagged(const Cage& cage, VertexId v) {
  return cage.vertex_sharpness[v] >= least_sharpness;
}

/// True if the sector's two edges are better taken for one curve than for a corner.
bool runs_straight(const Wedge& wedge) {
  const double kink = pi - angle_between(wedge.start, wedge.end);
  return kink < negligible_kink ||
         (kink < largest_kink_of_a_curve && wedge.tilt() > tilt_of_a_curved_wall);
}

double corner_angle(const Wedge& wedge, int faces) {
  // The angle need not be the true one, since the tangents are only an affine image of even ones.
  if (faces == 3 && std::abs(wedge.angle - 1.5 * pi) < three_right_angles_slack) return 1.5 * pi;
  return wedge.angle < pi
             ? std::clamp(wedge.angle, narrowest_sector, pi - margin_round_half_turn)
             : std::clamp(wedge.angle, pi + margin_round_half_turn, 2 * pi - narrowest_sector);
}

void fit_corner(const Cage& cage, VertexId v, StarShape& shape) {
  const int count = static_cast<int>(shape.sectors.size());
  const bool is_inner = shape.edges == shape.faces;
  const bool share_both_edges = is_inner && count == 2;
  std::vector<bool> tied(count + 1, false);
  for (int i = 0; i < count; ++i) {
    Sector& sector = shape.sectors[i];
    const Wedge wedge = measure(cage, v, sector);
    const int next = is_inner ? (i + 1) % count : i + 1;
    const bool may_tie = share_both_edges || (!tied[i] && !tied[next]);
    if (may_tie && runs_straight(wedge)) {
      sector.angle = pi;
      tied[i] = tied[next] = true;
    } else if (count == 1 && wedge.angle > least_end_of_cut) {
      sector.angle = 2 * pi;
    } else {
      sector.angle = corner_angle(wedge, sector.faces);
      // A wall under a corner of its rim: no tangent plane holds both the wall and the rim.
      if (sector.faces > 1 && wedge.tilt() > largest_tilt_of_a_tangent_plane)
        shape.tip = Tip::pointed;
    }
  }
  if (share_both_edges && tied[0]) shape.sectors[0].angle = shape.sectors[1].angle = pi;
}

}  // namespace

IdVector<EdgeId, bool> sharp_edges(const Cage& cage) {
  IdVector<EdgeId, bool> sharp;
  for (const double sharpness : cage.edge_sharpness) sharp.push_back(sharpness >= least_sharpness);
  return sharp;
}

Cage with_boundary_corners(Cage cage) {
  for (const VertexId v : cage.topology.vertices()) {
    if (!cage.topology.is_boundary(v)) continue;
    const int faces = cage.topology.face_count(v);
    const double angle = measure(cage, v, {0, faces}).angle;
    const bool is_corner = faces == 1 || angle > least_concave_corner;
    const bool ends_a_cut = angle > least_end_of_cut;
    if (ends_a_cut || (is_corner && cage.boundary_rule == BoundaryRule::keep_corners)) {
      cage.vertex_sharpness[v] = infinitely_sharp;
    }
  }
  return cage;
}

void fit_to_cage(const Cage& cage, VertexId v, StarShape& shape) {
  const int sharp_count = static_cast<int>(shape.sectors.size()) + shape.edges - shape.faces;
  if (sharp_count > 2 || (sharp_count == 2 && is_tagged(cage, v))) {
    fit_corner(cage, v, shape);
  } else if (is_tagged(cage, v)) {
    shape.tip = Tip::pointed;
  }
}

std::vector<FaceId> overstretched_faces(const Cage& cage) {
  const IdVector<EdgeId, bool> sharp = sharp_edges(cage);
  std::vector<FaceId> faces;
  for (const VertexId v : cage.topology.vertices()) {
    StarShape shape = star_shape(cage.topology, sharp, v);
    fit_to_cage(cage, v, shape);
    int place = 0;
    for (const HalfedgeId h : cage.topology.fan(v)) {
      double opening = shape.sectors.empty() ? 2 * pi / shape.faces : 0;
      for (const Sector& sector : shape.sectors) {
        const bool holds_face = (place + shape.faces - sector.first) % shape.faces < sector.faces;
        if (holds_face) opening = sector.angle / sector.faces;
      }
      if (opening > widest_patch_corner) faces.push_back(cage.topology.face(h));
      ++place;
    }
  }
  sort_unique(faces);
  return faces;
}

}  // namespace fairshell::g1
