#include <algorithm>
#include <set>

#include <gmock/gmock.h>

#include "fairshell/files.hpp"
#include "fairshell/support/numbers.hpp"
#include "fit/scans.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"
#include "support/meshes.hpp"
#include "support/occt/shape_checks.hpp"
#include "support/surfaces.hpp"

namespace fairshell::test {
namespace {

using ::testing::HasSubstr;

std::vector<Point> centres_of_quads(const PatchSurface& surface) {
  std::vector<Point> points;
  for (const ChartId chart : surface.charts.ids())
    points.push_back(surface.frame({chart, 0.5, 0.5}).position);
  return points;
}

/// The area that lies in the plane, by the quads whose poles all do.
double area_in_plane(const PatchSurface& surface, const Vector& normal, double offset) {
  double area = 0;
  for (const ChartId chart : surface.charts.ids()) {
    bool flat = true;
    for (const Piece& piece : surface.pieces[chart]) {
      for (const Point& pole : piece.patch)
        flat = flat && std::abs(pole.dot(normal) - offset) < 1e-11;
    }
    for (const double u : {0.2113, 0.7887}) {
      for (const double v : {0.2113, 0.7887})
        area += flat ? surface.frame({chart, u, v}).area_vector().norm() / 4 : 0;
    }
  }
  return area;
}

TEST(Fit, MakesATorusOfFewFaces) {
  const Converted torus_fit(torus(120, 60), Layout::packed, fit_options(0.005));
  const Model& model = torus_fit.model;
  expect_sound(model, 0);
  EXPECT_EQ(shape_faults(torus_fit.shape()), "");
  EXPECT_LE(count_of(torus_fit.shape(), TopAbs_FACE), 20);
  for (const Point& p : centres_of_quads(model.surface())) {
    ASSERT_NEAR(std::hypot(p.head<2>().norm() - 2, p.z()), 0.8, 0.005);
  }
}

TEST(Fit, ReportsTheDistanceThatOpenSubdivConfirms) {
  const Model model(read_mesh(sample("scan.obj")), fit_options(0.4));
  expect_sound(model, 0);
  const Report& report = model.report();
  const double largest = report.max_deviation.value_or(1);
  EXPECT_LE(largest, 0.4);
  EXPECT_NEAR(distance_by_opensubdiv(model, 0.6), largest, 0.04);
  EXPECT_THAT(report.rms_deviation.value_or(0),
              testing::AllOf(testing::Gt(0.02), testing::Lt(largest / 2)));
  for (const FaceId f : model.surface().topology.faces()) {
    const Point over = model.surface().frame({ChartId(f.index()), 0.5, 0.5}).position;
    ASSERT_LT((model.mesh().cage.centre(model.surface().provenance.input_face[f]) - over).norm(),
              30);
  }
}

TEST(Fit, KeepsSharpEdgesReflexCornersAndPlanes) {
  const Eigen::Affine3d turn(Eigen::AngleAxisd(0.7, Vector(1, 2, 3).normalized()));
  const Mesh bracket = prism({{0, 0}, {4, 0}, {4, 1}, {1, 1}, {1, 3}, {0, 3}}, 2);
  const Converted fitted(transformed(bracket, turn), Layout::packed, fit_options());
  expect_sound(fitted.model, 2);
  EXPECT_EQ(shape_faults(fitted.shape()), "");
  EXPECT_NEAR(volume_of(fitted.shape()), 12, 1e-6);
  EXPECT_NEAR(area_in_plane(fitted.model.surface(), turn * Vector::UnitZ(), 2), 6, 0.01);
}

TEST(Fit, KeepsFlatASideThatRunsSmoothlyIntoARound) {
  std::vector<Eigen::Vector2d> slot;
  for (const double side : {1, -1}) {
    for (int k = -8; k <= 8; ++k)
      slot.emplace_back(side * (30 + 5 * std::cos(k * pi / 16)), side * 5 * std::sin(k * pi / 16));
  }
  const Model model(prism(slot, 5), fit_options());
  expect_sound(model, 2);
  EXPECT_GT(area_in_plane(model.surface(), Vector::UnitY(), 5), 0.7 * 60 * 5);
}

TEST(Fit, RoundsEveryEdgeOnRequest) {
  Options options = fit_options(0.03);
  options.creases.angle = 180;
  const Model model(cube(), options);
  expect_sound(model, 2);
  EXPECT_THAT(model.surface().joins, testing::Not(testing::Contains(Join::sharp)));
  EXPECT_LE(distance_by_opensubdiv(model, 0.05), 0.031);
}

TEST(Fit, KeepsTheCornersOfAnOpenSheet) {
  const Model model(
      grid(40, 30, [](double x, double y) { return 3 * std::sin(x / 6) * std::cos(y / 7); }),
      fit_options());
  expect_sound(model, 1);
  const Cage cage = cage_of(model.control_mesh().value_or(Mesh()));
  for (const VertexId corner : {VertexId(0), VertexId(40), VertexId(41 * 31 - 1)}) {
    EXPECT_THAT(cage.points, testing::Contains(model.input().points[corner]));
  }
}

TEST(Fit, KeepsApartTheSidesOfAWallThinnerThanTheTolerance) {
  const Mesh ball = uv_sphere(48, 24);
  const Mesh lens = transformed(ball, Eigen::Affine3d(Eigen::Scaling(1.0, 0.7, 0.006)));
  const Model model(lens, fit_options(0.01));
  expect_sound(model, 2);
  EXPECT_GT(volume(model.surface()), 0);
}

TEST(Fit, SmoothsVoxelsAndKeepsTheirParts) {
  // A ring, and two blocks that share only an edge.
  const Mesh mesh = voxels(40, [](const Point& p) {
    const auto in_block = [&](const Point& low) {
      return Box(low, low + Vector::Constant(7)).contains(p);
    };
    return std::hypot(std::hypot(p.x() - 19.3, p.y() - 19.6) - 13, p.z() - 7.2) < 5 ||
           in_block({2, 2, 20}) || in_block({10, 10, 20});
  });
  const Converted fitted(mesh, Layout::packed, fit_options(1));
  EXPECT_EQ(euler_characteristic(fitted.model.surface().topology), 4);
  EXPECT_EQ(count_of(fitted.shape(), TopAbs_SOLID), 3);
  EXPECT_LT(count_of(fitted.shape(), TopAbs_FACE), 150);
  EXPECT_EQ(warnings_of(fitted.model, Severity::surface), "");
}

TEST(Fit, FillsOnlyTheSmallHoles) {
  const Mesh ball = uv_sphere(64, 32);
  Mesh pierced = ball;
  pierced.faces = {};
  for (const FaceId f : ball.faces.ids()) {
    const Point& p = ball.points[ball.faces[f][0]];
    if (p.x() < 0.97 && p.x() > -0.7) pierced.faces.add(ball.faces[f]);
  }
  Options options = fit_options(0.01);
  options.fit.fill_holes = 0.8;
  const Model model(pierced, options);
  expect_sound(model, 1);
  EXPECT_THAT(warnings_of(model), HasSubstr("filled 1 hole"));
  // A flat lid would lie 0.03 inside the sphere.
  for (const Point& p : centres_of_quads(model.surface())) ASSERT_NEAR(p.norm(), 1, 0.012);
}

TEST(Fit, NotesThatCoarseFacetsWillShow) {
  // The edges of this sphere sag by 0.02 or less.
  EXPECT_THAT(warnings_of(Model(uv_sphere(16, 8), fit_options(0.01))),
              testing::ContainsRegex("lie about 0\\.0[12][0-9]* from a smooth surface"));
}

TEST(Fit, TakesTheTipOfAConeForNoFacet) {
  const Model model(cone(64), fit_options(0.01));
  expect_sound(model, 2);
  EXPECT_EQ(warnings_of(model), "");
}

TEST(Fit, WarnsOfAToleranceBelowTheNoiseAndStaysSmooth) {
  const Model model(jittered(torus(160, 80), 0.01, 1), fit_options(0.004));
  EXPECT_THAT(warnings_of(model), HasSubstr("below the mesh's own noise"));
  EXPECT_THAT(warnings_of(model, Severity::surface), HasSubstr("misses the tolerance 0.004"));
  EXPECT_TRUE(model.report().folds.empty());
  for (const Point& p : centres_of_quads(model.surface())) {
    ASSERT_NEAR(std::hypot(p.head<2>().norm() - 2, p.z()), 0.8, 0.012);
  }
}

TEST(Fit, WorksAtAnyScaleAndPlace) {
  for (const double scale : {1e-4, 1e5}) {
    const Eigen::Affine3d map =
        Eigen::Translation3d(Vector::Constant(300 * scale)) * Eigen::Scaling(scale);
    const Model model(transformed(quad_ball(16), map), fit_options(0.01 * scale));
    expect_sound(model, 2);
  }
}

TEST(Fit, DoesNotDependOnTheThreads) {
  Options options = fit_options(0.005);
  options.threads = 1;
  const Model alone(quad_ball(24), options);
  options.threads = 4;
  EXPECT_EQ(distance(alone.surface(), Model(quad_ball(24), options).surface()), 0);
}

TEST(Fit, ReportsProgressAndCanBeCancelled) {
  std::vector<double> fractions;
  std::set<std::string> stages;
  const ProgressCallback until_measuring = [&](std::string_view stage, double fraction) {
    fractions.push_back(fraction);
    stages.emplace(stage);
    return stage != "measuring";
  };
  const auto fit = [&] {
    const Model model(quad_ball(12), fit_options(0.01), Progress(until_measuring));
  };
  EXPECT_EQ(error_message(ErrorCode::cancelled, fit), "cancelled");
  EXPECT_THAT(stages, testing::IsSupersetOf({"remeshing", "fitting"}));
  for (std::size_t i = 1; i < fractions.size(); ++i)
    ASSERT_GE(fractions[i], fractions[i - 1] - 1e-12);
}

TEST(Fit, RefusesWhatItCannotDo) {
  const auto message = [](ErrorCode code, const Options& options) {
    return error_message(code, [&] { const Model model(torus(60, 30), options); });
  };
  EXPECT_THAT(message(ErrorCode::limit_exceeded, fit_options(1e-8)), HasSubstr("larger tolerance"));
  Options options = fit_options();
  options.fit.fill_holes = -1;
  EXPECT_THAT(message(ErrorCode::invalid_option, options), HasSubstr("must be positive"));
}

}  // namespace
}  // namespace fairshell::test
