#include "fairshell/support/numbers.hpp"
#include "g1/interpolants.hpp"

namespace fairshell::test {
namespace {

Mesh with_creased_loop(Mesh mesh, FaceId f) {
  const FaceList::Loop loop = mesh.faces[f];
  for (int i = 0; i < loop.size(); ++i)
    mesh.creases.push_back({loop[i], loop[(i + 1) % loop.size()]});
  return mesh;
}

Mesh wavy_grid(int columns, int rows) {
  return grid(columns, rows, [](double x, double y) { return 0.3 * std::sin(x) * std::cos(y); });
}

PatchSurface expect_sound(const Mesh& mesh) {
  PatchSurface surface = g1_surface(mesh);
  expect_g1_through_vertices(mesh, surface);
  EXPECT_EQ(folded_charts(surface), 0);
  return surface;
}

TEST(Features, ACreasedCubeIsTheCube) {
  Mesh mesh = cube();
  for (const FaceId f : mesh.faces.ids()) mesh = with_creased_loop(mesh, f);
  const PatchSurface surface = expect_sound(mesh);
  EXPECT_NEAR(volume(surface), 8, 1e-12);
  for (const FaceId f : mesh.faces.ids()) {
    EXPECT_LT(max_over_poles(surface, f,
                             [](const Point& p) { return std::abs(p.cwiseAbs().maxCoeff() - 1); }),
              1e-13);
  }
}

TEST(Features, ACappedCylinderIsRoundWithFlatCaps) {
  const Mesh mesh =
      with_creased_loop(with_creased_loop(capped_cylinder(12), FaceId(12)), FaceId(13));
  const PatchSurface surface = expect_sound(mesh);
  EXPECT_TRUE(surface.singular_vertices.empty());
  for (const FaceId f : surface.topology.faces()) {
    if (surface.provenance.input_face[f].index() >= 12) {
      EXPECT_LT(
          max_over_poles(surface, f, [](const Point& p) { return std::abs(std::abs(p.z()) - 1); }),
          1e-13);
      continue;
    }
    for (const double v : {0.0, 0.2, 0.5}) {
      // The twelve flat sides are 0.034 inside the circle.
      const Point point = surface.frame({surface.charts.of(f)[0], 0.5, v}).position;
      EXPECT_NEAR(point.head<2>().norm(), 1, 0.002);
    }
  }
}

TEST(Features, AFlatCapStaysFlatUnderAnUnevenWall) {
  Mesh mesh = with_creased_loop(capped_cylinder(7), FaceId(8));
  for (int i = 0; i < 7; ++i) mesh.points[VertexId(2 * i)] *= 1 + 0.3 * std::sin(2.0 * i);
  const PatchSurface surface = expect_sound(mesh);
  EXPECT_LT(max_over_poles(surface, FaceId(8), [](const Point& p) { return std::abs(p.z() - 1); }),
            1e-13);
}

TEST(Features, ACreaseRunsSmoothlyThroughItsVerticesAndFadesAtDarts) {
  Mesh mesh = jittered(grid(4, 4, [](double, double y) { return -std::abs(y - 2); }), 0.1, 3);
  mesh.creases = {{VertexId(11), VertexId(12)}, {VertexId(12), VertexId(13)}};
  const PatchSurface surface = expect_sound(mesh);
  const Frame before = surface.frame({ChartId(9), 1, 0});
  const Frame after = surface.frame({ChartId(10), 0, 0});
  const Frame opposite = surface.frame({ChartId(6), 0, 1});
  EXPECT_LT((before.du - after.du).norm(), 1e-13);
  EXPECT_GT(angle_between(after.normal(), opposite.normal()), 1);
}

TEST(Features, CreasesMayBranchAndTurn) {
  Mesh mesh = wavy_grid(4, 4);
  mesh.creases = {{VertexId(10), VertexId(11)}, {VertexId(11), VertexId(12)},
                  {VertexId(12), VertexId(13)}, {VertexId(12), VertexId(17)},
                  {VertexId(13), VertexId(8)},  {VertexId(17), VertexId(16)}};
  mesh.corners = {{VertexId(17)}};
  expect_sound(mesh);
}

TEST(Features, ACreaseMayCarryOnWhereTheBoundaryTurns) {
  Mesh mesh = jittered(wavy_grid(2, 2), 0.005, 1);
  mesh.faces = {};
  for (const auto& quad : {std::array{0, 1, 4, 3}, {1, 2, 5, 4}, {3, 4, 7, 6}})
    mesh.faces.add(quad);
  mesh.points.pop_back();
  for (Point& point : mesh.points) point.z() /= 100;
  for (const int end : {1, 3}) {
    mesh.creases = {{VertexId(4), VertexId(end)}};
    expect_sound(mesh);
  }
}

TEST(Features, InnerVerticesOfValenceTwoGetATangentPlane) {
  Mesh pillow;
  pillow.points = {{1, 0, 0}, {0, 1, 0}, {-1, 0, 0}, {0, -1, 0}, {0, 0, 0.7}, {0, 0, -0.7}};
  pillow.faces.add({4, 0, 1, 2});
  pillow.faces.add({4, 2, 3, 0});
  pillow.faces.add({5, 2, 1, 0});
  pillow.faces.add({5, 0, 3, 2});
  const PatchSurface surface = expect_sound(pillow);
  EXPECT_TRUE(surface.singular_vertices.empty());
  EXPECT_LT(angle_between(frame_at(surface, VertexId(4)).normal(), Vector::UnitZ()), 1e-7);
}

TEST(Features, AThinRimStaysRoundBetweenItsVertices) {
  const std::vector<Eigen::Vector2d> profile{{1, 0}, {1, 2}, {0.97, 2.03}, {0.92, 2}, {0.92, 0}};
  Mesh mesh = torus(12, static_cast<int>(profile.size()));
  for (const VertexId v : mesh.points.ids()) {
    const Eigen::Vector2d& place = profile[v.index() % profile.size()];
    mesh.points[v] << place.x() * mesh.points[v].head<2>().normalized().eval(), place.y();
  }
  const PatchSurface surface = expect_sound(mesh);
  for (const HalfedgeId h : surface.topology.halfedges()) {
    const auto in_profile = [&](double t) {
      const Point p = surface.frame(surface.charts.on_halfedge(surface.topology, h, t)).position;
      return Eigen::Vector2d(p.head<2>().norm(), p.z());
    };
    if ((in_profile(1) - in_profile(0)).norm() > 1e-9) continue;
    // A straight edge is 0.034 inside the circle.
    EXPECT_LT((in_profile(0.5) - in_profile(0)).norm(), 0.01);
  }
}

TEST(Features, PolesOfHighValenceAreRound) {
  const PatchSurface surface = expect_sound(uv_sphere(64, 8));
  EXPECT_NEAR(volume(surface), 4 * pi / 3, 0.01);
}

TEST(Features, AnOutlineKeepsItsConvexAndConcaveCorners) {
  Mesh ell;
  ell.points = grid(2, 2).points;
  ell.points.pop_back();
  ell.faces.add({0, 1, 4, 3});
  ell.faces.add({1, 2, 5, 4});
  ell.faces.add({3, 4, 7, 6});
  const PatchSurface kept = expect_sound(ell);
  EXPECT_LT((kept.frame({ChartId(1), 0.3, 1}).position - Point(1.3, 1, 0)).norm(), 1e-9);

  ell.boundary_rule = BoundaryRule::round_corners;
  const PatchSurface rounded = expect_sound(ell);
  EXPECT_LT(angle_between(frame_at(rounded, VertexId(0)).du, Vector(1, -1, 0)), 1e-7);
}

TEST(Features, ABoundaryVertexMayHaveManyFaces) {
  Mesh fan;
  fan.points.add(Point::Zero());
  for (int i = 0; i <= 9; ++i) {
    fan.points.add(Point(std::cos(pi * i / 9), std::sin(pi * i / 9), 0.1 * std::cos(i / 2.0)));
    if (i > 0) fan.faces.add({0, i, i + 1});
  }
  expect_sound(fan);
}

TEST(Features, ATaggedVertexComesToAPoint) {
  Mesh mesh = cube();
  mesh.corners = {{VertexId(7)}};
  const PatchSurface surface = expect_sound(mesh);
  EXPECT_EQ(surface.singular_vertices, std::vector{VertexId(7)});
  const Vector ray = surface.frame({ChartId(1), 0.98, 0.98}).position - mesh.points[VertexId(7)];
  EXPECT_LT(angle_between(ray, Vector(-1, -1, -1)), radians(80));
}

TEST(Features, AHoleShapesItsNeighboursButGetsNoPatches) {
  Mesh mesh = cube();
  mesh.holes = {FaceId(2)};
  const PatchSurface surface = g1_surface(mesh);
  EXPECT_TRUE(surface.is_hole(FaceId(2)));
  EXPECT_EQ(distance(surface, g1_surface(cube())), 0);
}

}  // namespace
}  // namespace fairshell::test
