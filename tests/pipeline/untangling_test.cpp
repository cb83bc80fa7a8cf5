#include <gtest/gtest.h>

#include "fairshell/files.hpp"
#include "fairshell/pipeline/model.hpp"
#include "fairshell/support/numbers.hpp"
#include "fairshell/support/parallel.hpp"
#include "support/files.hpp"
#include "support/meshes.hpp"
#include "support/surfaces.hpp"

namespace fairshell::test {
namespace {

Options keeping_folds() {
  Options options;
  options.folds = FoldPolicy::keep;
  return options;
}

/// A grid in which one vertex has all but reached its neighbour across a diagonal.
Mesh crowded_grid(double waviness) {
  Mesh mesh =
      grid(10, 10, [=](double x, double y) { return waviness * std::sin(x) * std::cos(y); });
  mesh.points[VertexId(36)] += 0.9 * (mesh.points[VertexId(48)] - mesh.points[VertexId(36)]);
  return mesh;
}

void expect_unfolded(const Model& model, int samples) {
  EXPECT_TRUE(model.report().folds.empty());
  EXPECT_EQ(folded_charts(model.surface(), samples), 0);
  EXPECT_LT(seams(model.surface()).normal_jump, 1e-9);
  EXPECT_LT(model.report().max_vertex_distance.value(), 1e-12 * model.mesh().cage.diagonal());
}

TEST(Untangling, RemovesAFoldAndLeavesTheRestAlone) {
  const Model folded(crowded_grid(0.05), keeping_folds());
  ASSERT_GT(folded_charts(folded.surface()), 0);
  const Model model(crowded_grid(0.05), {});
  expect_unfolded(model, 101);
  EXPECT_TRUE(model.report().warnings.empty());
  EXPECT_EQ(model.report().untangled_faces, static_cast<int>(folded.report().folds.size()));
  const ChartPoint far_away{ChartId(88), 0.5, 0.5};
  EXPECT_EQ(model.surface().frame(far_away).position, folded.surface().frame(far_away).position);
}

TEST(Untangling, KeepsAFlatRegionFlat) {
  ASSERT_GT(folded_charts(Model(crowded_grid(0), keeping_folds()).surface()), 0);
  const Model model(crowded_grid(0), {});
  expect_unfolded(model, 101);
  EXPECT_EQ(distance(model.surface(), model.surface(),
                     [](const Point& p) { return Point(p.x(), p.y(), 0); }),
            0);
}

TEST(Untangling, KeepsPrescribedNormals) {
  Options options;
  const Vector normal(0.1, 0.05, 1);
  options.constraints.vertex_normals = {{VertexId(36), normal}};
  const Model model(crowded_grid(0.05), options);
  EXPECT_GT(model.report().untangled_faces, 0);
  expect_unfolded(model, 101);
  EXPECT_LT(angle_between(frame_at(model.surface(), VertexId(36)).normal(), normal), 1e-12);
}

TEST(Untangling, AVertexPushedThroughTheOppositeFaceIsStillReported) {
  for (const Method method : {Method::g1, Method::fair}) {
    for (const Point& place : {Point(0, 0, -1.2), Point(0, 0, -1.5), Point(0.5, 0.45, -1.5),
                               Point(0, 0, -2), Point(1, 0.9, -3)}) {
      Mesh mesh = cube();
      mesh.points[VertexId(7)] = place;
      Options options;
      options.method = method;
      const Report report = Model(mesh, options).report();
      EXPECT_GT(
          report.folds.size() + report.intersections.size() + report.mesh_intersections.size(), 0U);
      ASSERT_FALSE(report.warnings.empty());
      const bool is_sound = report.folds.empty() && report.intersections.empty();
      EXPECT_EQ(report.warnings.front().severity, is_sound ? Severity::input : Severity::surface);
    }
  }
}

TEST(Untangling, AMeshThroughItselfIsLocatedAndForgottenOnceMovedApart) {
  Mesh mesh = cube();
  mesh.points[VertexId(7)] = Point(0, 0, -1.2);
  Model model(mesh, {});
  ASSERT_EQ(model.report().mesh_intersections.size(), 3U);
  for (const Intersection& crossing : model.report().mesh_intersections) {
    EXPECT_EQ(crossing.face, FaceId(0));
    EXPECT_NEAR(crossing.position.z(), -1, 1e-12);
    EXPECT_LT(crossing.position.head<2>().lpNorm<Eigen::Infinity>(), 1);
  }
  model.apply({{{VertexId(7), Point(1, 1, 1)}}, {}});
  EXPECT_TRUE(model.report().mesh_intersections.empty());
  EXPECT_TRUE(model.report().warnings.empty());
}

TEST(Untangling, IsTheSameOnAnyNumberOfThreads) {
  const Mesh mesh =
      combined(crowded_grid(0.05),
               transformed(crowded_grid(0.1), Eigen::Affine3d(Eigen::Translation3d(0, 0, 5))));
  Options on_one;
  on_one.threads = 1;
  EXPECT_EQ(distance(Model(mesh, {}).surface(), Model(mesh, on_one).surface()), 0);
}

TEST(Untangling, ThePublishedEnergyFoldsWhereAnIndependentImplementationDoes) {
  SKIP_WITHOUT_CORPUS();
  Options options = keeping_folds();
  options.g1.weighting = Weighting::uniform;
  EXPECT_EQ(
      folded_charts(Model(read_mesh(corpus_file("cages/monsterfrog.obj")), options).surface()), 19);
}

// Long thin triangles round sharp edges that are not marked as such.
TEST(Untangling, WhatIsLeftOfAHopelessMeshIsReported) {
  SKIP_WITHOUT_CORPUS();
  const Model model(read_mesh(corpus_file("triangles/angle_block_binary.STL")), {});
  EXPECT_LT(model.report().max_vertex_distance.value(), 1e-13);
  EXPECT_LT(model.report().folds.size(),
            Model(model.input(), keeping_folds()).report().folds.size());
  ASSERT_FALSE(model.report().folds.empty());
  EXPECT_TRUE(std::any_of(model.report().warnings.begin(), model.report().warnings.end(),
                          [](const Warning& warning) {
                            return warning.message.find("folds over") != std::string::npos;
                          }));
}

class RealCage : public testing::TestWithParam<const char*> {};

TEST_P(RealCage, HasNoFoldLeft) {
  SKIP_WITHOUT_CORPUS();
  const Model model(read_mesh(corpus_file(GetParam())), {});
  expect_unfolded(model, 25);
  expect_unfolded(model, long_tests() ? 201 : 41);
}

INSTANTIATE_TEST_SUITE_P(Untangling, RealCage,
                         testing::Values("cages/spot_control_mesh.obj", "cages/bob_controlmesh.obj",
                                         "cages/monsterfrog.obj", "cages/suzanne.obj",
                                         "cages/oloid64_quad.obj", "opensubdiv/catmark_car.obj",
                                         "opensubdiv/catmark_pawn.obj",
                                         "remeshed/gargoyle_quadriflow.obj"));

}  // namespace
}  // namespace fairshell::test
