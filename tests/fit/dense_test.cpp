// The same shape, more finely divided.
#include <gmock/gmock.h>

#include "fairshell/quality/mesh_distance.hpp"
#include "fit/scans.hpp"
#include "support/division.hpp"

namespace fairshell::test {
namespace {

TEST(DenseMesh, GetsAboutTheCageOfTheCoarseOne) {
  const Mesh coarse = quad_ball(14);
  const Model expected(coarse, fit_options(0.02));
  const Model model(with_more_triangles(coarse, 60'000), fit_options(0.02));
  const int quads = expected.surface().topology.face_count();
  EXPECT_NEAR(model.surface().topology.face_count(), quads, 0.25 * quads);
  EXPECT_LE(distance_by_opensubdiv(model, 0.03), 0.021);
}

TEST(DenseMesh, HasItsDistanceMeasuredFromAllItsTriangles) {
  constexpr double tolerance = 0.02;
  const Model model(quad_ball(170), fit_options(tolerance));
  const remesh::Source source = remesh::make_source(model.mesh().cage, {tolerance});
  ASSERT_GT(source.deviation, 1e-4);
  const TriangleTree all(triangles_of(remesh::triangulate(model.mesh().cage)));
  const MeshDistance distance = distance_between(model.surface(), all, 3 * tolerance);
  EXPECT_LE(distance.largest, tolerance);
  EXPECT_NEAR(model.report().max_deviation.value_or(0), distance.largest, 1e-5);
}

TEST(DenseMesh, HasNoSpikeThatTheMeasureOverlooks) {
  const Model plane(grid(4, 4), Options());
  for (const int spike : {0, 1234, 5050, 10'099}) {
    Mesh dense = transformed(grid(100, 100), Eigen::Affine3d(Eigen::Scaling(0.04)));
    for (Point& point : dense.points) point.z() = 0.01;
    dense.points[VertexId(spike)].z() = 0.012;
    const TriangleTree tree(triangles_of(remesh::triangulate(cage_of(dense))));
    EXPECT_NEAR(distance_between(plane.surface(), tree, 0.3).largest, 0.012, 1e-4);
  }
}

TEST(DenseMesh, IsMeasuredFromTheFillingOfAHole) {
  const Mesh ball = quad_ball(12);
  Mesh open;
  open.points = ball.points;
  for (const FaceId f : ball.faces.ids()) {
    if (f.index() != 78) open.faces.add(ball.faces[f]);
  }
  Options options = fit_options(0.02);
  options.fit.fill_holes = 0.5;
  const Model model(with_more_triangles(open, 30'000), options);
  EXPECT_EQ(euler_characteristic(model.surface().topology), 2);
  EXPECT_LE(model.report().max_deviation.value_or(1), 0.02);
}

}  // namespace
}  // namespace fairshell::test
