#include "fairshell/methods/g1/fair_curve.hpp"
#include "fairshell/pipeline/model.hpp"
#include "fairshell/support/numbers.hpp"
#include "g1/interpolants.hpp"

namespace fairshell::test {
namespace {

std::vector<Point> points_along(const std::vector<Point>& knots, bool closed, int span) {
  std::vector<g1::Knot> free;
  free.reserve(knots.size());
  for (const Point& knot : knots) free.push_back({knot});
  const g1::Span poles = g1::fair_curve(free, closed).at(span);
  const Point middle = (poles[2] + poles[3]) / 2;
  std::vector<Point> points;
  for (const auto& cubic :
       {std::array{poles[0], poles[1], poles[2], middle}, {middle, poles[3], poles[4], poles[5]}}) {
    for (int step = 0; step <= 10; ++step) {
      const BernsteinWeights b = bernstein(3, step / 10.0);
      points.emplace_back(b[0] * cubic[0] + b[1] * cubic[1] + b[2] * cubic[2] + b[3] * cubic[3]);
    }
  }
  return points;
}

double largest_off_circle(const std::vector<Point>& points) {
  double largest = 0;
  for (const Point& p : points) largest = std::max(largest, std::abs(p.norm() - 1));
  return largest;
}

Point at_angle(double angle) {
  return {std::cos(angle), std::sin(angle), 0};
}

double from_cone(const Point& p) {
  const double beyond = p.head<2>().norm() - (1 - p.z()) / 2;
  return p.z() < -1 + 1e-12 ? std::max(beyond, 0.0) : beyond * 2 / std::sqrt(5);
}

Options creased_at(double degrees) {
  Options options;
  options.creases.angle = degrees;
  return options;
}

// Two cubics of even speed miss an arc that turns by t by about t^4 / 6144.
TEST(FairCurve, IsRoundThroughARegularPolygon) {
  for (const auto& [sides, bound] : {std::pair{3, 2e-3}, {4, 5e-4}, {6, 2e-4}, {12, 1.5e-5}}) {
    std::vector<Point> corners;
    corners.reserve(sides);
    for (int i = 0; i < sides; ++i) corners.push_back(at_angle(2 * pi * i / sides));
    EXPECT_LT(largest_off_circle(points_along(corners, true, 1)), bound) << sides;
  }
}

TEST(FairCurve, IsAnArcThroughUnevenPointsOfOne) {
  const std::vector<Point> knots{at_angle(0), at_angle(0.3), at_angle(0.8), at_angle(1),
                                 at_angle(1.5)};
  for (int span = 0; span < 4; ++span) {
    EXPECT_LT(largest_off_circle(points_along(knots, false, span)), 6e-4);
  }
}

TEST(FairCurve, RunsOneWayThroughStraightPoints) {
  const std::vector<Point> knots{{0, 0, 0}, {10, 0, 0}, {10.01, 0, 0}, {11, 0, 0}};
  for (int span = 0; span < 3; ++span) {
    double reached = knots[span].x();
    for (const Point& p : points_along(knots, false, span)) {
      EXPECT_EQ(p.tail<2>().norm(), 0);
      EXPECT_GE(p.x(), reached - 1e-12);
      reached = p.x();
    }
  }
}

TEST(FairCurve, KeepsTheSidesOfASlotStraight) {
  std::vector<Point> knots;
  for (const double side : {1, -1}) {
    for (int i = 0; i <= 8; ++i)
      knots.emplace_back(side * (Vector(4, 0, 0) + at_angle(pi * (i - 4) / 8)));
  }
  for (const Point& p : points_along(knots, true, 8)) EXPECT_NEAR(p.y(), 1, 1e-12);
}

TEST(FairCurve, PassesSmoothlyThroughAnInflection) {
  std::vector<Point> knots;
  for (int i = -4; i <= 4; ++i) knots.emplace_back(i / 2.0, std::sin(i / 2.0), 0);
  // The chord is 0.016 away.
  for (const Point& p : points_along(knots, false, 4)) EXPECT_NEAR(p.y(), std::sin(p.x()), 1e-3);
}

TEST(FairCurve, TellsKinksFromCoarseCircles) {
  EXPECT_TRUE(
      g1::kinks_of({at_angle(0), at_angle(pi / 2), at_angle(pi), at_angle(-pi / 2)}, true, 1)
          .empty());
  EXPECT_TRUE(
      g1::kinks_of({at_angle(0), at_angle(0.3), at_angle(1.2), at_angle(1.6)}, false, 1).empty());
  EXPECT_EQ(g1::kinks_of({{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {3, 1, 0}, {4, 2, 0}}, false, 1),
            std::vector{2});
}

TEST(Cones, AreStraightUpToTheirTips) {
  for (const auto& [sides, rings, bound] :
       {std::tuple{32, 1, 2e-4}, {12, 1, 4e-3}, {13, 1, 3e-3}, {16, 3, 3e-3}}) {
    const Mesh mesh = cone(sides, rings);
    const Model model(mesh, creased_at(30));
    expect_g1_through_vertices(mesh, model.surface());
    EXPECT_LT(largest_on(model.surface(), from_cone), bound) << sides;
    EXPECT_NEAR(volume(model.surface()), 2 * pi / 3, 5 * bound);
    EXPECT_TRUE(model.report().folds.empty());
    ASSERT_EQ(model.report().singular_points.size(), 1U);
    EXPECT_EQ(model.report().singular_points[0].position, Point(0, 0, 1));
  }
}

TEST(Cones, ATaggedRimIsEnough) {
  Mesh mesh = cone(32);
  for (int i = 0; i < 32; ++i) mesh.creases.push_back({VertexId(i), VertexId((i + 1) % 32)});
  EXPECT_LT(largest_on(Model(mesh, {}).surface(), from_cone), 2e-4);
}

TEST(Cones, ThePoleOfASphereIsNoTip) {
  EXPECT_TRUE(Model(uv_sphere(32, 7), creased_at(30)).report().singular_points.empty());
}

TEST(Creases, ACappedCylinderIsACylinder) {
  const auto from_cylinder = [](const Point& p) {
    return std::abs(p.z()) > 1 - 1e-12 ? std::max(p.head<2>().norm() - 1, 0.0)
                                       : p.head<2>().norm() - 1;
  };
  EXPECT_LT(largest_on(Model(capped_cylinder(12), creased_at(40)).surface(), from_cylinder), 1e-4);
}

/// Stations of keel, chine and sheer on each side, which meet at the stem. Keel and chines are
/// creases.
Mesh boat() {
  constexpr int stations = 6;
  Mesh mesh;
  const auto at = [](int station, int row) {
    return station + 1 < stations ? 5 * station + 2 + row : 5 * station + std::abs(row);
  };
  for (int station = 0; station < stations; ++station) {
    const double t = station / (stations - 1.0);
    for (int row = station + 1 < stations ? -2 : 0; row <= 2; ++row) {
      const double height = std::abs(row) / 2.0;
      const double beam = (row == 0 ? 0 : std::copysign(0.6 + 0.4 * height, row)) * (1 - t * t * t);
      mesh.points.add(Point(5 * t + 0.4 * t * height, beam,
                            height * height + 0.4 * (1 - height) * std::pow(t, 4)));
      if (station == 0) continue;
      if (std::abs(row) < 2)
        mesh.creases.push_back({VertexId(at(station - 1, row)), VertexId(at(station, row))});
    }
    for (int row = -2; row < 2 && station > 0; ++row) {
      mesh.faces.add(
          {at(station - 1, row), at(station - 1, row + 1), at(station, row + 1), at(station, row)});
    }
  }
  const int last = stations - 1;
  mesh.creases.push_back({VertexId(at(last - 1, -1)), VertexId(at(last, 1))});
  for (const int row : {0, 1})
    mesh.creases.push_back({VertexId(at(last, row)), VertexId(at(last, row + 1))});
  return mesh;
}

TEST(Creases, AChineRunsFairlyUpToTheStem) {
  const auto largest_curvature = [](const PatchSurface& surface) {
    double largest = 0;
    for (int station = 0; station < 5; ++station) {
      const auto chine = [&](double v) {
        return surface.frame({ChartId(4 * station + 3), 0, v}).position;
      };
      for (int k = 1; k < 50; ++k) {
        const Vector before = chine(k / 50.0) - chine((k - 1) / 50.0);
        const Vector after = chine((k + 1) / 50.0) - chine(k / 50.0);
        largest =
            std::max(largest, 2 * angle_between(before, after) / (before.norm() + after.norm()));
      }
    }
    return largest;
  };
  // The curve that its points were taken from reaches 0.21.
  EXPECT_LT(largest_curvature(g1_surface(boat())), 0.3);
  EXPECT_GT(largest_curvature(g1_surface(boat(), with(Fairing::parametric))), 1);
}

TEST(Creases, ARimMayRunOnPastTheEndOfAnotherCrease) {
  for (const int sides : {8, 12, 32, 64}) {
    Mesh mesh = capped_cylinder(sides);
    mesh.creases = {{VertexId(0), VertexId(1)}};
    Options options = creased_at(60);
    options.folds = FoldPolicy::keep;
    const Model model(mesh, options);
    expect_g1_through_vertices(mesh, model.surface());
    EXPECT_TRUE(model.report().folds.empty()) << sides;
  }
}

// The second one is crowded enough to fold, and keeps its plane while that is mended.
TEST(Creases, ABoundaryInAPlaneStaysInIt) {
  for (const double crowding : {0.0, 0.93}) {
    Mesh mesh =
        jittered(grid(4, 3, [](double x, double y) { return std::sin(x) + y * y / 2; }), 0.2, 5);
    for (int i = 0; i <= 4; ++i) mesh.points[VertexId(i)].y() = 0;
    mesh.points[VertexId(7)] += crowding * (mesh.points[VertexId(1)] - mesh.points[VertexId(7)]);
    const Model model(mesh, {});
    EXPECT_EQ(model.report().untangled_faces > 0, crowding > 0);
    for (int i = 0; i < 4; ++i) {
      for (const double u : {0.1, 0.5, 0.8}) {
        EXPECT_NEAR(model.surface().frame({ChartId(i), u, 0}).position.y(), 0, 1e-13);
      }
    }
  }
}

TEST(Creases, TheSidesOfACutTakeOneCurveButTheirOwnNormals) {
  Options options;
  options.constraints.cuts = {{VertexId(11), VertexId(12)}, {VertexId(12), VertexId(13)}};
  const Model model(grid(4, 4, [](double x, double y) { return 0.2 * std::sin(x + y * y); }),
                    options);
  const Frame above = model.surface().frame({ChartId(9), 0.9, 0});
  const Frame below = model.surface().frame({ChartId(5), 0.9, 1});
  EXPECT_LT((above.position - below.position).norm(), 1e-13);
  EXPECT_GT(angle_between(above.normal(), below.normal()), 0.01);
  EXPECT_TRUE(model.report().folds.empty());
}

TEST(Creases, ABoundaryTakesAPrescribedNormal) {
  const Mesh mesh = grid(4, 4, [](double x, double y) { return 0.2 * std::sin(x + y); });
  const std::vector<VertexNormal> normals{{VertexId(0), Vector(0.3, 0.1, 1).normalized()},
                                          {VertexId(2), Vector(0.2, -0.3, 1).normalized()}};
  const PatchSurface surface = g1_surface(mesh, {}, normals);
  expect_g1_through_vertices(mesh, surface);
  for (const auto& [v, normal] : normals)
    EXPECT_LT(angle_between(frame_at(surface, v).normal(), normal), 1e-12);
  EXPECT_NEAR(surface.frame({ChartId(1), 0.6, 0}).position.y(), 0, 1e-13);
}

}  // namespace
}  // namespace fairshell::test
