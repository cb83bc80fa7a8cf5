#include "fairshell/quality/intersections.hpp"

#include <gtest/gtest.h>

#include "quality/made_surfaces.hpp"

namespace fairshell::test {
namespace {

PatchSurface polyhedron(const Mesh& mesh) {
  PatchSurface surface = faceted(mesh);
  for (Join& join : surface.joins) join = Join::sharp;
  return surface;
}

Mesh two_cubes(const Vector& offset) {
  return combined(cube(), transformed(cube(), Eigen::Affine3d(Eigen::Translation3d(offset))));
}

BezierPatch bowl(double bottom, double curvature) {
  return biquartic([=](double u, double v) {
    return Point(u, v, bottom + curvature * (std::pow(u - 0.4, 2) + std::pow(v - 0.3, 2)));
  });
}

TEST(Intersections, LieOnBothSheets) {
  for (const int levels : {0, 4}) {
    const auto found = find_intersections(sheets({bowl(-1e-3, 2), bowl(0, -1)}, levels));
    ASSERT_EQ(found.size(), 1U);
    EXPECT_EQ(found[0].face, FaceId(0));
    EXPECT_EQ(found[0].other_face, FaceId(1));
    EXPECT_NEAR((found[0].position - Point(0.4, 0.3, 0)).head<2>().squaredNorm(), 1e-3 / 3, 1e-12);
    EXPECT_NEAR(found[0].position.z(), -1e-3 / 3, 1e-12);
  }
}

TEST(Intersections, AgreeWithDenseSamplingInHighDegrees) {
  std::mt19937 random(5);
  for (int trial = 0; trial < 18; ++trial) {
    const int degree_u = 5 + trial % 3;
    const int degree_v = 5 + trial / 3 % 3;
    BezierPatch hills = crumpled(degree_u, degree_v, 0, random);
    // High at the border, so that the lowest point lies inside.
    for (int j = 1; j < degree_v; ++j) {
      for (int i = 1; i < degree_u; ++i)
        hills.pole(i, j).z() = -std::uniform_real_distribution<double>(0, 2)(random);
    }
    double lowest = 0;
    for (int j = 0; j <= 60; ++j) {
      for (int i = 0; i <= 60; ++i)
        lowest = std::min(lowest, hills.position(i / 60.0, j / 60.0).z());
    }
    EXPECT_TRUE(find_intersections(sheets({hills, bowl(lowest - 0.005, 0)})).empty()) << trial;
    const auto found = find_intersections(sheets({hills, bowl(lowest + 0.005, 0)}));
    ASSERT_EQ(found.size(), 1U) << trial;
    const Point& point = found[0].position;
    EXPECT_NEAR(point.z(), lowest + 0.005, 1e-12);
    EXPECT_NEAR(hills.position(point.x(), point.y()).z(), point.z(), 1e-11);
  }
}

TEST(Intersections, SpareWhatMerelyTouches) {
  EXPECT_TRUE(find_intersections(sheets({bowl(-1e-9, 2), bowl(0, -1)}, 2)).empty());
  EXPECT_TRUE(find_intersections(sheets({bowl(0, 1), bowl(0, 1)})).empty());
  EXPECT_TRUE(find_intersections(sheets({bowl(1e-5, 1), bowl(0, 1)})).empty());
  for (const Vector& offset :
       {Vector(2, 0, 0), Vector(2, 0.3, 0.7), Vector(2, 2, 1), Vector(2, 2, 2)}) {
    EXPECT_TRUE(find_intersections(polyhedron(two_cubes(offset))).empty()) << offset;
  }
}

TEST(Intersections, SpareNeighbours) {
  const Eigen::Affine3d flatten(Eigen::Scaling(1.0, 1.0, 0.02));
  for (const Mesh& mesh : {torus(), capped_cylinder(7), transformed(uv_sphere(9, 4), flatten)}) {
    EXPECT_TRUE(find_intersections(polyhedron(mesh)).empty());
  }
}

TEST(Intersections, NameEveryPairOfFacesAtAnyScale) {
  for (const double scale : {1e-30, 1.0, 1e30}) {
    const Eigen::Affine3d map(Eigen::Scaling(scale));
    const Mesh mesh = transformed(two_cubes({1.2, 0.9, 1.9}), map);
    EXPECT_EQ(find_intersections(polyhedron(mesh)).size(), 6U) << scale;
  }
}

TEST(Intersections, IncludeACrossingThatFollowsASmoothSeam) {
  const Eigen::Affine3d upright =
      Eigen::Translation3d(0.2, 0.5, -1) * Eigen::AngleAxisd(EIGEN_PI / 2, Vector::UnitX());
  EXPECT_FALSE(
      find_intersections(faceted(combined(grid(2, 1), transformed(grid(1, 2), upright)))).empty());
}

TEST(Intersections, IncludeAPieceThatLoopsThroughItself) {
  const BezierPatch loop = biquartic([](double u, double v) {
    const double t = 3 * u - 1.4;
    return Point(t * t - 1, t * (t * t - 1), v);
  });
  const auto found = find_intersections(sheets({loop}));
  ASSERT_EQ(found.size(), 1U);
  EXPECT_EQ(found[0].face, found[0].other_face);
  EXPECT_LT(found[0].position.head<2>().norm(), 1e-10);
}

}  // namespace
}  // namespace fairshell::test
