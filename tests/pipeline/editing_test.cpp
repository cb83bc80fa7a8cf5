#include <gmock/gmock.h>

#include "fairshell/pipeline/model.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/sorted.hpp"
#include "support/errors.hpp"
#include "support/meshes.hpp"
#include "support/surfaces.hpp"

namespace fairshell::test {
namespace {

using testing::HasSubstr;

Edit move_by(const Model& model, int vertex, const Vector& step) {
  return {{{VertexId(vertex), model.input().points[VertexId(vertex)] + step}}, {}};
}

void expect_like_a_rebuild(const Model& model, double tolerance) {
  const Model rebuilt(model.input(), model.options());
  EXPECT_LE(distance(model.surface(), rebuilt.surface()), tolerance);
  EXPECT_LT(seams(model.surface()).gap, 1e-12);
  EXPECT_LT(seams(model.surface()).normal_jump, 1e-10);
  for (const VertexId v : model.input().points.ids()) {
    ASSERT_LT((frame_at(model.surface(), v).position - model.input().points[v]).norm(), 1e-13);
  }
  EXPECT_NEAR(*model.report().energy / *rebuilt.report().energy, 1, 0.01);
}

TEST(Editing, AMoveRewritesOnlyTheFacesNearIt) {
  for (const Mesh& mesh : {quad_ball(14), uv_sphere(32, 24)}) {
    Model model(mesh, {});
    const PatchSurface before = model.surface();
    const std::vector<FaceId> changed =
        model.apply(move_by(model, 300, {0.03, 0.02, -0.04})).value();
    EXPECT_LT(changed.size(), 200U);
    for (const FaceId f : before.topology.faces()) {
      const ChartPoint at{before.charts.of(f)[0], 0.3, 0.6};
      const bool same = before.frame(at).position == model.surface().frame(at).position;
      ASSERT_NE(same, sorted_contains(changed, f));
    }
    expect_like_a_rebuild(model, 1e-4 * model.mesh().cage.diagonal());
  }
}

TEST(Editing, SmallMovesDoNotAddUpToALargeError) {
  Options options;
  options.tolerance = 1e-3;
  Model model(grid(16, 16), options);
  for (int step = 0; step < 60; ++step) model.apply(move_by(model, 8 * 17 + 8, {0, 0, 0.005}));
  expect_like_a_rebuild(model, *options.tolerance);
}

TEST(Editing, CreasesAndBoundariesFollowAsFairCurves) {
  Mesh mesh = jittered(
      grid(14, 14, [](double x, double y) { return std::sin(x / 3) - std::abs(y - 7) / 2; }), 0.1,
      2);
  for (int v = 7 * 15; v < 7 * 15 + 14; ++v) mesh.creases.push_back({VertexId(v), VertexId(v + 1)});
  Model model(mesh, {});
  for (const int vertex : {7 * 15 + 6, 5, 7 * 15})
    ASSERT_TRUE(model.apply(move_by(model, vertex, {0.1, -0.2, 0.25})));
  expect_like_a_rebuild(model, 1e-4 * model.mesh().cage.diagonal());
}

TEST(Editing, SetsAndFreesANormal) {
  Model model(torus(16, 8), {});
  const Vector natural = frame_at(model.surface(), VertexId(0)).normal();
  const Vector tilted(2, 0.4, 0.6);
  ASSERT_TRUE(model.apply({{}, {{VertexId(0), tilted}}}));
  ASSERT_TRUE(model.apply(move_by(model, 0, {0.1, 0, 0})));
  EXPECT_LT(angle_between(frame_at(model.surface(), VertexId(0)).normal(), tilted), 1e-12);
  expect_like_a_rebuild(model, 1e-3);

  model.apply({{}, {{VertexId(0), Vector::Zero()}}});
  EXPECT_LT(angle_between(frame_at(model.surface(), VertexId(0)).normal(), natural), 1e-3);
}

TEST(Editing, WithDefaultFreedomsItIsExact) {
  Options options;
  options.g1.optimised = {false, false, false, false};
  Model model(uv_sphere(12, 8), options);
  ASSERT_TRUE(model.apply(move_by(model, 5, {0.03, 0.02, -0.04})));
  expect_like_a_rebuild(model, 1e-14);
}

TEST(Editing, OtherMethodsStartAgain) {
  Options options;
  options.method = Method::limit;
  Model model(cube(), options);
  const double before = volume(model.surface());
  EXPECT_FALSE(model.apply(move_by(model, 7, {1, 1, 1})));
  EXPECT_GT(volume(model.surface()), 1.1 * before);
}

TEST(Editing, FoldsComeAndGoInTheReport) {
  Options options;
  options.folds = FoldPolicy::keep;
  Model model(grid(6, 6), options);
  model.apply(move_by(model, 24, {1.4, 0, 0}));
  EXPECT_FALSE(model.report().folds.empty());
  EXPECT_EQ(model.report().warnings.size(), 1U);
  model.apply(move_by(model, 24, {-1.4, 0, 0}));
  EXPECT_TRUE(model.report().folds.empty());
  EXPECT_TRUE(model.report().warnings.empty());
}

TEST(Editing, ABadEditIsRefusedAndChangesNothing) {
  Model model(cube(), {});
  const auto refusal = [&](ErrorCode code, const Edit& edit) {
    return error_message(code, [&] { model.apply(edit); });
  };
  EXPECT_THAT(refusal(ErrorCode::invalid_option, {{{VertexId(8), Point::Zero()}}, {}}),
              HasSubstr("no vertex 8"));
  EXPECT_THAT(refusal(ErrorCode::invalid_option, move_by(model, 2, {NAN, 0, 0})),
              HasSubstr("position of vertex 2"));
  EXPECT_THAT(refusal(ErrorCode::invalid_mesh, move_by(model, 0, {2, 0, 0})),
              HasSubstr("onto vertex 1"));
  EXPECT_EQ(model.input().points, cube().points);
  expect_like_a_rebuild(model, 0);
}

}  // namespace
}  // namespace fairshell::test
