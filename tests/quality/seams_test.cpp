#include "fairshell/quality/seams.hpp"

#include <gtest/gtest.h>

#include "fairshell/support/numbers.hpp"
#include "quality/made_surfaces.hpp"

namespace fairshell::test {
namespace {

TEST(Seams, MeasureSmoothEdgesOnly) {
  PatchSurface surface = faceted(capped_cylinder(5));
  EXPECT_NEAR(max_normal_jump(surface), pi / 2, 1e-14);
  for (const FaceId cap : {FaceId(5), FaceId(6)}) {
    for (const HalfedgeId h : surface.topology.halfedges(cap)) {
      surface.joins[surface.topology.edge(h)] = Join::sharp;
    }
  }
  EXPECT_NEAR(max_normal_jump(surface), 2 * pi / 5, 1e-14);
  EXPECT_NEAR(max_normal_jump(surface, {FaceId(5)}), 0, 1e-14);
  EXPECT_NEAR(max_normal_jump(surface, {FaceId(4)}), 2 * pi / 5, 1e-14);
}

TEST(Seams, MeasureTheSpokesOfAPolygon) {
  Mesh triangle;
  triangle.points = {Point(0, 0, 0), Point(1, 0, 0), Point(0, 1, 0)};
  triangle.faces.add({0, 1, 2});
  PatchSurface surface = faceted(triangle);
  EXPECT_LT(max_normal_jump(surface), 1e-15);
  surface.pieces[ChartId(0)][0].patch.pole(0, 0).z() = 0.1;
  EXPECT_GT(max_normal_jump(surface), 0.1);
}

TEST(Seams, FindAJumpOfCurvatureWithinAChart) {
  PatchSurface surface = faceted(grid(1, 1));
  std::vector<Piece>& pieces = surface.pieces[ChartId(0)];
  pieces = graded(biquartic([](double u, double v) { return Point(u, v, u * u * v - v * v); }), 4);
  EXPECT_LT(max_curvature_jump(surface, 1), 1e-9);
  // A plane, and then a parabola whose curvature starts at 3.
  const auto half = [](double from, double bend) {
    return Piece{{from, from + 0.5, 0, 1}, biquartic([=](double u, double v) {
                   return Point(from + u / 2, v, bend * u * u / 8);
                 })};
  };
  pieces = {half(0, 0), half(0.5, 3)};
  EXPECT_NEAR(max_curvature_jump(surface, 2), 3 / (3 + 0.5), 1e-12);
}

TEST(Seams, PairPointsAcrossTJunctions) {
  PatchSurface surface = faceted(grid(2, 2, [](double x, double y) { return x * y; }));
  for (const ChartId chart : surface.charts.ids()) {
    surface.pieces[chart] = graded(surface.pieces[chart][0].patch, 2 * chart.index());
  }
  EXPECT_LT(max_normal_jump(surface), 1e-13);
  surface.pieces[ChartId(3)].back().patch.pole(1, 1).z() += 1e-3;
  EXPECT_GT(max_normal_jump(surface), 1e-2);
}

TEST(Seams, FindAJumpOfHighDegreeThatVanishesAtManyPoints) {
  const std::vector<double> roots{0, 0.3, 0.35, 0.65, 0.7, 1};
  const std::vector<double> lift = poles_with_roots(roots);
  PatchSurface surface = faceted(grid(1, 2));
  BezierPatch& patch = surface.pieces[ChartId(1)][0].patch;
  patch = patch.elevated(6, 7);
  for (int i = 0; i <= 6; ++i) patch.pole(i, 1).z() = lift[i];
  double sampled = 0;
  for (int i = 0; i <= 1000; ++i) {
    sampled =
        std::max(sampled, angle_between(patch.frame(i / 1000.0, 0).normal(), Vector::UnitZ()));
  }
  EXPECT_GT(sampled, 1e-3);
  EXPECT_NEAR(max_normal_jump(surface), sampled, 0.2 * sampled);
}

TEST(Seams, SkipHolesAndThePointOfASingularVertex) {
  PatchSurface surface = faceted(grid(2, 2));
  surface.pieces[ChartId(0)].clear();
  BezierPatch& patch = surface.pieces[ChartId(3)][0].patch;
  patch = patch.elevated(4, 4);
  patch.pole(1, 0) = patch.pole(0, 0) - Vector(1e-9, 0, 0);
  EXPECT_NEAR(max_normal_jump(surface), pi, 1e-12);
  surface.singular_vertices = {VertexId(4)};
  EXPECT_LT(max_normal_jump(surface), 1e-12);
}

}  // namespace
}  // namespace fairshell::test
