#include "fairshell/quality/folds.hpp"

#include <random>

#include <gtest/gtest.h>

#include "fairshell/quality/normal_bounds.hpp"
#include "quality/made_surfaces.hpp"
#include "support/surfaces.hpp"

namespace fairshell::test {
namespace {

/// A parabolic trough whose normal turns by this many degrees within the reach, about u = `at`.
BezierPatch trough(double degrees, double at) {
  const double steepness = std::tan(radians(degrees) / 2) / fold_reach;
  return biquartic(
      [=](double u, double v) { return Point(u, v, steepness * (u - at) * (u - at)); });
}

/// The largest turn between points of a parameter line that are within reach, on a fine grid.
double sampled_turn(const BezierPatch& patch) {
  constexpr int steps = 4;
  constexpr int size = 24 * steps + 1;
  std::vector<Vector> normals;
  double least = 1;
  for (int j = 0; j < size; ++j) {
    for (int i = 0; i < size; ++i) {
      const Vector normal = patch.frame(i / (size - 1.0), j / (size - 1.0)).normal();
      const int here = j * size + i;
      for (int back = 1; back <= steps; ++back) {
        if (back <= i) least = std::min(least, normal.dot(normals[here - back]));
        if (back <= j) least = std::min(least, normal.dot(normals[here - back * size]));
      }
      normals.push_back(normal);
    }
  }
  return std::acos(std::max(least, -1.0));
}

TEST(NormalBounds, HoldEveryNormal) {
  std::mt19937 random(1);
  int informative = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const int degree_u = 1 + trial % max_degree;
    const int degree_v = 1 + trial / max_degree % max_degree;
    const BezierPatch patch =
        crumpled(degree_u, degree_v, 0.002 * trial / std::max(degree_u, degree_v), random);
    NormalNet net(patch);
    const Cone whole = net.cone(0);
    const Cone right = net.split(Direction::u).cone(0);
    const Cone top_left = net.split(Direction::v).cone(0);
    const Cone cheap = hodograph_cone(patch);
    informative += cheap.angle < pi / 4 ? 1 : 0;
    for (int j = 0; j <= 6; ++j) {
      for (int i = 0; i <= 6; ++i) {
        const Vector normal = patch.frame(i / 6.0, j / 6.0).normal();
        std::vector<Cone> cones{whole, cheap};
        if (i >= 3) cones.insert(cones.end(), {right, enclosing(right, top_left)});
        if (i <= 3 && j >= 3) cones.insert(cones.end(), {top_left, enclosing(right, top_left)});
        for (const Cone& cone : cones)
          ASSERT_LE(angle_between(normal, cone.axis), cone.angle + 1e-12);
      }
    }
  }
  EXPECT_GT(informative, 80);
}

TEST(Folds, AgreeWithDenseSampling) {
  std::mt19937 random(2);
  int folded = 0;
  for (int trial = 0; trial < 150; ++trial) {
    const BezierPatch patch = crumpled(4, 4, 0.12 + 0.002 * trial, random);
    const PatchSurface surface = sheets({patch}, trial % 3);
    const bool found = !find_folds(surface).empty();
    const double turn = sampled_turn(patch);
    EXPECT_TRUE(found ? turn > radians(80) : turn <= pi / 2) << trial << ": " << turn;
    EXPECT_TRUE(found || folded_charts(surface, trial % 10 == 0 ? 201 : 25) == 0) << trial;
    EXPECT_EQ(has_fold(surface.pieces[ChartId(0)]), found) << trial;
    folded += found ? 1 : 0;
  }
  EXPECT_GT(folded, 30);
  EXPECT_LT(folded, 120);
}

TEST(NormalBounds, CloseInOnTheNormalInEveryDegree) {
  std::mt19937 random(3);
  for (int degree_u = 1; degree_u <= max_degree; ++degree_u) {
    for (int degree_v = 1; degree_v <= max_degree; ++degree_v) {
      const BezierPatch patch = crumpled(degree_u, degree_v, 0.1, random);
      NormalNet net(patch);
      // Second and first halves in turn lead to u = 2/3 and v = 1/3.
      for (int round = 0; round < 12; ++round) {
        net = net.split(Direction::u);
        net.split(Direction::v);
        net.split(Direction::u);
        net = net.split(Direction::v);
      }
      const Cone cone = net.cone(0);
      EXPECT_LT(angle_between(cone.axis, patch.frame(2.0 / 3, 1.0 / 3).normal()) + cone.angle, 1e-6)
          << degree_u << " x " << degree_v;
    }
  }
}

TEST(Folds, AgreeWithDenseSamplingInHighDegrees) {
  std::mt19937 random(4);
  int folded = 0;
  for (int trial = 0; trial < 72; ++trial) {
    const BezierPatch patch =
        crumpled(5 + trial % 3, 2 + trial / 3 % 6, 0.05 + 0.002 * trial, random);
    const PatchSurface surface = sheets({patch}, trial % 2);
    const std::vector<ChartFold> folds = find_folds(surface);
    const double turn = sampled_turn(patch);
    EXPECT_TRUE(folds.empty() ? turn <= pi / 2 : turn > radians(80)) << trial << ": " << turn;
    EXPECT_EQ(has_fold(surface.pieces[ChartId(0)]), !folds.empty()) << trial;
    folded += folds.empty() ? 0 : 1;
  }
  EXPECT_GT(folded, 12);
  EXPECT_LT(folded, 60);
}

TEST(Folds, TellTightCurvatureFromTurningOver) {
  for (const int levels : {0, 3}) {
    for (const double at : {0.37, 0.5}) {
      EXPECT_TRUE(find_folds(sheets({trough(88.5, at)}, levels)).empty());
      const std::vector<ChartFold> folds = find_folds(sheets({trough(91, at)}, levels));
      ASSERT_EQ(folds.size(), 1U);
      EXPECT_NEAR(folds[0].at.u, at, 0.005);
    }
  }
}

TEST(Folds, FindAPleatFarThinnerThanAnySampling) {
  const BezierPatch pleat = biquartic([](double u, double v) {
    const double s = u - 0.4123;
    return Point(s * s * s - 1e-6 * s, v, 0);
  });
  const PatchSurface surface = sheets({pleat});
  EXPECT_EQ(folded_charts(surface, 201), 0);
  const std::vector<ChartFold> folds = find_folds(surface);
  ASSERT_EQ(folds.size(), 1U);
  EXPECT_NEAR(folds[0].at.u, 0.4123, 1e-3);
  EXPECT_TRUE(has_fold({Piece{{}, pleat}}));
}

TEST(Folds, LocateAPinchAtAnyScale) {
  for (const double scale : {1e-100, 1e-6, 1.0, 1e100}) {
    const BezierPatch umbrella = biquartic([&](double u, double v) -> Point {
      return scale * Point((u - 0.3) * (v - 0.6), u - 0.3, (v - 0.6) * (v - 0.6));
    });
    BezierPatch healthy = trough(60, 0.3);
    for (Point& pole : healthy) pole = scale * (pole + Vector(1e6, 0, 0));
    const std::vector<ChartFold> folds = find_folds(sheets({healthy, umbrella}));
    ASSERT_EQ(folds.size(), 1U) << scale;
    EXPECT_EQ(folds[0].at.chart, ChartId(1));
    EXPECT_LT((folds[0].position / scale).norm(), 0.01);
  }
}

TEST(Folds, ReportCollapsedSidesAndPatches) {
  EXPECT_TRUE(
      has_fold({Piece{{}, biquartic([](double u, double v) { return Point(u * v, v, 0); })}}));
  EXPECT_TRUE(has_fold({Piece{{}, biquartic([](double, double) { return Point::Zero(); })}}));
  EXPECT_TRUE(
      has_fold({Piece{{}, biquartic([](double u, double v) { return Point(u, v, NAN); })}}));
}

TEST(Folds, SpareThePointOfASingularVertex) {
  const BezierPatch squared =
      biquartic([](double u, double v) { return Point(u * u - v * v, 2 * u * v, u * u * u); });
  // Its normal depends on the direction of approach, by more than a right angle.
  const BezierPatch tip = biquartic(
      [](double u, double v) { return Point(u * u - v * v, 2 * u * v, 1.2 * (u * u + v * v)); });
  for (const BezierPatch& patch : {squared, tip}) {
    for (int corner = 0; corner < 4; ++corner) {
      PatchSurface surface = sheets({patch.turned(corner)}, corner);
      EXPECT_EQ(find_folds(surface).size(), 1U);
      surface.singular_vertices = {surface.topology.vertices(FaceId(0))[corner]};
      EXPECT_TRUE(find_folds(surface).empty()) << corner;
    }
  }
}

TEST(Folds, FindAFoldBesideASingularVertex) {
  PatchSurface surface = sheets({biquartic(
      [](double u, double v) { return Point(u * u - v * v, 2 * u * v * (u + v - 0.01), 0); })});
  surface.singular_vertices = {VertexId(0)};
  const std::vector<ChartFold> folds = find_folds(surface);
  ASSERT_EQ(folds.size(), 1U);
  EXPECT_LT(folds[0].at.u + folds[0].at.v, 0.02);
}

TEST(Folds, ClearChartsOfVeryManyOrVerySmallPieces) {
  EXPECT_FALSE(has_fold(graded(trough(70, 0.01), 30)));
  constexpr double n = 128;
  for (const double degrees : {70, 100}) {
    const BezierPatch patch = trough(degrees, 0.4);
    std::vector<Piece> pieces;
    for (int j = 0; j < n; ++j) {
      for (int i = 0; i < n; ++i) {
        const Rect part{i / n, (i + 1) / n, j / n, (j + 1) / n};
        pieces.push_back({part, patch.restricted(part)});
      }
    }
    EXPECT_EQ(has_fold(pieces), degrees > 90);
  }
}

TEST(Folds, AreListedByFace) {
  PatchSurface surface = sheets({trough(100, 0.2), trough(10, 0.5), trough(170, 0.7)});
  EXPECT_EQ(find_folds(surface, {FaceId(1), FaceId(2)}).size(), 1U);
  surface.provenance.input_face = {FaceId(7), FaceId(7), FaceId(7)};
  const std::vector<Fold> folds = by_input_face(surface, find_folds(surface));
  ASSERT_EQ(folds.size(), 1U);
  EXPECT_EQ(folds[0].face, FaceId(7));
  EXPECT_NEAR(folds[0].position.x(), 0.7, 1e-3);
}

}  // namespace
}  // namespace fairshell::test
