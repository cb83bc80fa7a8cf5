#include "fairshell/pipeline/model.hpp"

#include <gmock/gmock.h>

#include "fairshell/support/numbers.hpp"
#include "support/errors.hpp"
#include "support/meshes.hpp"
#include "support/surfaces.hpp"

namespace fairshell::test {
namespace {

std::string refusal_of(ErrorCode code, const Mesh& mesh, const Options& options) {
  return error_message(code, [&] { return Model(mesh, options); });
}

TEST(Model, ReportsWhatItMeasured) {
  Options options;
  options.g1.weighting = Weighting::uniform;
  const Report report = Model(cube(), options).report();
  EXPECT_EQ(report.patches, 24);
  EXPECT_NEAR(report.energy.value(), 202.8512803, 1e-6);
  EXPECT_LT(report.max_vertex_distance.value(), 1e-14);
  EXPECT_LT(report.max_normal_jump, 1e-13);
  EXPECT_TRUE(report.warnings.empty());
}

TEST(Model, NamesAnOptionOutOfRange) {
  Options options;
  options.g1.tension = -1;
  EXPECT_EQ(refusal_of(ErrorCode::invalid_option, cube(), options),
            "the tension must be above 0 and at most 100, but is -1");
}

TEST(Model, NamesAConstraintThatTheMethodCannotHonour) {
  Options options;
  options.constraints.positions = {{{FaceId(3), 0, 0.5, 0.25}, Point::Zero()}};
  EXPECT_EQ(
      refusal_of(ErrorCode::invalid_constraint, cube(), options),
      "the method g1 cannot honour the position at (0.5, 0.25) of face 3; use fair or similar");
}

TEST(Model, RefusesANormalOnACrease) {
  Options options;
  options.creases.angle = 30;
  options.constraints.vertex_normals = {{VertexId(7), Vector(1, 1, 1)}};
  EXPECT_THAT(refusal_of(ErrorCode::invalid_constraint, cube(), options),
              testing::HasSubstr("vertex 7 at (1, 1, 1) contradicts the crease"));
}

TEST(Model, WarnsOfANormalThatPointsInward) {
  Options options;
  options.constraints.vertex_normals = {{VertexId(7), Vector(-1, -1, -1)}};
  const Warning warning = Model(cube(), options).report().warnings.at(0);
  EXPECT_EQ(warning.severity, Severity::surface);
  EXPECT_THAT(warning.message, testing::HasSubstr("the normal at vertex 7"));
}

TEST(Model, WarnsWhenRoundingSpoilsTheContinuity) {
  const Eigen::Affine3d far_away(Eigen::Translation3d(1e12, 0, 0));
  EXPECT_THAT(Model(transformed(torus(), far_away), {}).report().warnings.at(0).message,
              testing::HasSubstr("nearer to the origin"));
}

TEST(Model, ATallCylinderWithACreaseAngleIsRound) {
  Options options;
  options.creases.angle = 30;
  const Model model(
      transformed(capped_cylinder(12), Eigen::Affine3d(Eigen::Scaling(1.0, 1.0, 10.0))), options);
  EXPECT_NEAR(volume(model.surface()) / (20 * pi), 1, 0.003);  // The prism has 0.955.
}

TEST(Model, TheSidesOfACutShareOnlyTheVertices) {
  Options options;
  options.constraints.cuts = {{VertexId(11), VertexId(12)}, {VertexId(12), VertexId(13)}};
  // Fair boundaries would be one curve on both sides, since they pass through the same points.
  options.g1.fairing = Fairing::parametric;
  const Model model(grid(4, 4, [](double x, double y) { return 0.2 * std::sin(x + y * y); }),
                    options);
  const PatchSurface& surface = model.surface();
  const auto gap = [&](double u) {
    return (surface.frame({ChartId(9), u, 0}).position - surface.frame({ChartId(5), u, 1}).position)
        .norm();
  };
  EXPECT_LT(gap(1), 1e-14);
  EXPECT_GT(gap(0.5), 1e-4);
  EXPECT_LT(seams(surface).normal_jump, 1e-10);
  EXPECT_EQ(folded_charts(surface), 0);
}

TEST(Model, ProgressRisesAndCanCancel) {
  std::vector<double> fractions;
  const ProgressCallback callback = [&](std::string_view /*stage*/, double fraction) {
    fractions.push_back(fraction);
    return fraction < 0.5;
  };
  EXPECT_EQ(error_message(ErrorCode::cancelled,
                          [&] { return Model(quad_ball(4), {}, Progress(callback)); }),
            "cancelled");
  EXPECT_GT(fractions.size(), 5U);
  EXPECT_TRUE(std::is_sorted(fractions.begin(), fractions.end()));
}

}  // namespace
}  // namespace fairshell::test
