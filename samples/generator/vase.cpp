// The vase is drawn as a Catmull-Clark cage, in millimetres, and then settled on its limit.
#include <array>

#include "fairshell/patches/bezier.hpp"
#include "fairshell/support/numbers.hpp"
#include "modelling.hpp"
#include "shapes.hpp"

namespace fairshell::samples {
namespace {

constexpr int segments = 16;

struct ProfilePoint {
  double radius;
  double z;
};

// clang-format off
const std::vector<ProfilePoint> profile{
    {21, 1.5}, {29.5, -0.8}, {34.6, 3.5}, {30.5, 9.5}, {22, 13}, {17.5, 21},         // foot
    {20.5, 31}, {32, 44}, {44.5, 62}, {55, 83}, {60.5, 104}, {57.5, 123},          // belly
    {46, 135.5}, {32, 142}, {24, 150},                                             // shoulder
    {22.2, 160}, {22.3, 169.5}, {23.5, 179}, {27, 186.5},                          // neck
    {33, 190.5}, {35.6, 196}, {31, 200.2}, {23, 200}, {15, 200}};                  // lip and top
// clang-format on

/// The handles leave the body above these rings.
constexpr int shoulder_ring = 12;
constexpr int neck_ring = 16;

/// The handle at +x follows a cubic Bézier curve from the shoulder to the neck.
const std::array<Point, 4> spine{Point(40, 0, 140), Point(72, 0, 164), Point(67, 0, 198),
                                 Point(24, 0, 174.5)};
constexpr std::array<double, 10> handle_sections{0.06, 0.15, 0.25, 0.36, 0.47,
                                                 0.58, 0.68, 0.78, 0.87, 0.95};
constexpr double handle_width = 13;
constexpr double handle_thickness = 9;

Vector on_spine(double t, int derivative = 0) {
  const BernsteinWeights weights = bernstein(3, t, derivative);
  Vector sum = Vector::Zero();
  for (int i = 0; i < 4; ++i) sum += weights[i] * spine[i];
  return sum;
}

/// Its first side faces +x.
Ring add_parallel(Mesh& mesh, const ProfilePoint& at) {
  std::vector<Point> points;
  for (int k = 0; k < segments; ++k) {
    const double angle = 2 * pi * (k - 0.5) / segments;
    points.emplace_back(at.radius * std::cos(angle), at.radius * std::sin(angle), at.z);
  }
  return add_ring(mesh, points);
}

/// Closes a level ring, counter-clockwise from outside, with a square grid of quads.
void add_cap(Mesh& mesh, const Ring& rim) {
  constexpr int n = segments / 4;
  std::array<std::array<VertexId, n + 1>, n + 1> grid;
  for (int k = 0; k < n; ++k) {
    grid[k][0] = rim[k];
    grid[n][k] = rim[n + k];
    grid[n - k][n] = rim[2 * n + k];
    grid[0][n - k] = rim[3 * n + k];
  }
  const auto at = [&](int i, int j) -> Point { return mesh.points[grid[i][j]]; };
  const Point centre = (at(0, 0) + at(n, n)) / 2;
  for (int i = 1; i < n; ++i) {
    for (int j = 1; j < n; ++j) {
      const Vector offset =
          (2.0 * i - n) * (at(n, 0) - at(0, 0)) + (2.0 * j - n) * (at(0, n) - at(0, 0));
      grid[i][j] = mesh.points.add(centre + 0.6 * offset / n);
    }
  }
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j < n; ++j) {
      mesh.faces.add({grid[i][j], grid[i + 1][j], grid[i + 1][j + 1], grid[i][j + 1]});
    }
  }
}

void add_handle(Mesh& mesh, const std::vector<Ring>& rings, int k) {
  const Vector half_turn = k == 0 ? Vector(1, 1, 1) : Vector(-1, -1, 1);
  const Ring& low = rings[shoulder_ring];
  const Ring& high = rings[shoulder_ring + 1];
  Ring last{low[k], low[k + 1], high[k + 1], high[k]};
  for (const double t : handle_sections) {
    const Point centre = on_spine(t).cwiseProduct(half_turn);
    const Vector across = Vector(0, handle_width / 2, 0).cwiseProduct(half_turn);
    const Vector forward = on_spine(t, 1).cwiseProduct(half_turn);
    const Vector in = forward.cross(across).normalized() * handle_thickness / 2;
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

  add_cap(mesh, Ring(rings.front().rbegin(), rings.front().rend()));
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
