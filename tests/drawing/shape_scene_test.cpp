#include "drawing/shape_scene.hpp"

#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepTools.hxx>
#include <gmock/gmock.h>
#include <gp_Ax1.hxx>

#include "fairshell/render/render.hpp"
#include "fairshell/support/numbers.hpp"
#include "render/pixels.hpp"
#include "support/errors.hpp"

namespace fairshell::test {
namespace {

RenderOptions thumbnail() {
  RenderOptions options;
  options.width = options.height = 100;
  return options;
}

TEST(ShapeScene, HasTheExactNormalsAndCurvatureOfAMovedSphere) {
  gp_Trsf move;
  move.SetRotation(gp_Ax1(gp_Pnt(5, 0, 0), gp_Dir(0, 1, 0)), pi / 2);
  const TopoDS_Shape sphere = BRepPrimAPI_MakeSphere(4).Shape().Moved(move);
  const Scene scene = shape_scene(sphere, thumbnail());
  for (const Scene::Vertex& vertex : scene.vertices) {
    const SheetPoint at{0, vertex.parameters.x(), vertex.parameters.y()};
    if (std::abs(at.v) > 1.5) continue;
    ASSERT_LT((Point(5, 0, 5) + 4 * scene.normal(at) - vertex.position).norm(), 1e-5);
    ASSERT_NEAR(scene.curvatures(at).mean, 0.25, 1e-12);
  }
  EXPECT_NEAR(count_pixels(render(scene, thumbnail()), is_glaze), pi * 43 * 43, 200);
  EXPECT_GT(count_pixels(render(shape_scene(sphere.Reversed(), thumbnail()), thumbnail()), is_back),
            5000);
  EXPECT_FALSE(BRepTools::Triangulation(sphere, 1e9)) << "the shape was changed";
}

TEST(ShapeScene, DrawsEdgesAndMattPlanes) {
  const TopoDS_Shape cylinder = BRepPrimAPI_MakeCylinder(1, 3).Shape();
  EXPECT_TRUE(shape_scene(cylinder, thumbnail()).strokes.empty());
  const Scene scene = shape_scene(cylinder, thumbnail(), FaceEdges::drawn);
  EXPECT_THAT(scene.finishes,
              ::testing::UnorderedElementsAre(Finish::glazed, Finish::matt, Finish::matt));
  double length = 0;
  for (const Scene::Stroke& stroke : scene.strokes) length += (stroke.to - stroke.from).norm();
  EXPECT_NEAR(length, 2 * (4 * pi + 3), 0.1);
}

TEST(ShapeScene, RefusesAShapeWithoutFaces) {
  EXPECT_THAT(error_message(ErrorCode::kernel_failed, [] { shape_scene({}, thumbnail()); }),
              ::testing::HasSubstr("no bounded faces"));
}

}  // namespace
}  // namespace fairshell::test
