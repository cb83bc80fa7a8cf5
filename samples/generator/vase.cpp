// The vase is drawn as a Catmull-Clark cage, in millimetres, and then settled on its limit.
#include <algorithm>

#include "fairshell/support/numbers.hpp"
#include "modelling.hpp"
#include "shapes.hpp"

namespace fairshell::samples {
namespace {

constexpr int segments = 12;

struct ProfilePoint {
  double radius;
  double z;
};

const std::vector<ProfilePoint> profile{
    {14, 3},   {26, 0},   {35, -1},  {34, 7},   {19, 12},  {17, 25},   // foot and stem
    {32, 43},  {48, 65},  {60, 90},  {62, 113}, {52, 131}, {34, 141},  // belly and shoulder
    {24, 151}, {23, 165}, {24, 178}, {28, 189}, {38, 194},             // neck and lip
    {37, 201}, {27, 200}, {14, 200}};                                  // top

/// The handles leave the body above these rings.
constexpr int shoulder_ring = 10;
constexpr int neck_ring = 13;

/// A cross-section of the handle on the side of +x.
struct HandleSection {
  double x;
  double z;
  /// Of the handle's direction above the horizontal, from the shoulder to the neck, in degrees.
  double heading;
  double width;
  double thickness;
};

const std::vector<HandleSection> handle{{49, 145, 55, 14, 10}, {58, 156, 62, 13, 9},
                                        {62, 170, 95, 13, 9},  {55, 182, 155, 13, 9},
                                        {42, 181, 200, 13, 9}, {32, 175, 205, 12, 10}};

/// Sides 0 and 6 face +x and -x.
Ring add_parallel(Mesh& mesh, const ProfilePoint& at) {
  std::vector<Point> points;
  for (int k = 0; k < segments; ++k) {
    const double angle = 2 * pi * (k - 0.5) / segments;
    points.emplace_back(at.radius * std::cos(angle), at.radius * std::sin(angle), at.z);
  }
  return add_ring(mesh, points);
}

/// Closes a level ring, counter-clockwise from outside, with 3 x 3 quads. Its third vertex, and
/// every third from there, is a corner.
void add_cap(Mesh& mesh, const Ring& rim) {
  std::vector<Point> points;
  for (int k = 2; k < segments; k += 3) {
    points.emplace_back(mesh.points[rim[k]].cwiseProduct(Vector(0.45, 0.45, 1)));
  }
  const Ring centre = add_ring(mesh, points);
  for (int k = 0; k < 4; ++k) {
    const auto at = [&](int i) { return rim[(3 * k + i) % segments]; };
    mesh.faces.add({at(1), at(2), at(3), centre[k]});
    mesh.faces.add({at(3), at(4), centre[(k + 1) % 4], centre[k]});
  }
  mesh.faces.add(centre);
}

void add_handle(Mesh& mesh, const std::vector<Ring>& rings, int k) {
  const double side = k == 0 ? 1 : -1;
  const Ring& low = rings[shoulder_ring];
  const Ring& high = rings[shoulder_ring + 1];
  Ring last{low[k], low[k + 1], high[k + 1], high[k]};
  for (const HandleSection& section : handle) {
    const double heading = radians(section.heading);
    const Point centre(side * section.x, 0, section.z);
    const Vector across(0, side * section.width / 2, 0);
    const Vector in =
        Vector(-side * std::sin(heading), 0, std::cos(heading)) * section.thickness / 2;
    const Ring next = add_ring(mesh, {centre - across - in, centre + across - in,
                                      centre + across + in, centre - across + in});
    bridge(mesh, last, next);
    last = next;
  }
  const Ring& below = rings[neck_ring];
  const Ring& above = rings[neck_ring + 1];
  bridge(mesh, last, {above[k], above[k + 1], below[k + 1], below[k]});
}

}  // namespace

Mesh vase() {
  Mesh mesh;
  std::vector<Ring> rings;
  rings.reserve(profile.size());
  for (const ProfilePoint& at : profile) rings.push_back(add_parallel(mesh, at));

  Ring underside(rings.front().rbegin(), rings.front().rend());
  std::rotate(underside.begin(), underside.begin() + 1, underside.end());
  add_cap(mesh, underside);
  for (int i = 0; i + 1 < static_cast<int>(rings.size()); ++i) {
    for (int k = 0; k < segments; ++k) {
      const bool under_handle = (i == shoulder_ring || i == neck_ring) && k % (segments / 2) == 0;
      if (!under_handle) bridge_side(mesh, rings[i], rings[i + 1], k);
    }
  }
  add_cap(mesh, rings.back());
  add_handle(mesh, rings, 0);
  add_handle(mesh, rings, segments / 2);
  settle_on_limit(mesh);
  return mesh;
}

}  // namespace fairshell::samples
