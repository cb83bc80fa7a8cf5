#include "fairshell/surface.hpp"

#include <gmock/gmock.h>

#include "support/errors.hpp"
#include "support/meshes.hpp"

namespace fairshell::test {
namespace {

TEST(Surface, GivesEachFaceAPatchAtEachOfItsVertices) {
  const Mesh mesh = jittered(cube(), 0.2, 1);
  const Surface surface(mesh);
  const std::vector<Patch> patches = surface.patches();
  EXPECT_EQ(static_cast<int>(patches.size()), surface.report().patches);
  EXPECT_FALSE(surface.control_mesh());

  IdVector<FaceId, int> touches(mesh.faces.count());
  for (const Patch& patch : patches) {
    ASSERT_EQ(static_cast<int>(patch.poles.size()), (patch.degree_u + 1) * (patch.degree_v + 1));
    const std::vector<Point>& poles = patch.poles;
    EXPECT_GT((poles[1] - poles[0]).cross(poles[patch.degree_u + 1] - poles[0]).dot(poles[0]), 0);
    for (const VertexId v : mesh.faces[patch.face]) {
      for (const Point& pole : poles) touches[patch.face] += pole.isApprox(mesh.points[v]) ? 1 : 0;
    }
  }
  EXPECT_THAT(static_cast<const std::vector<int>&>(touches), ::testing::Each(4));
}

TEST(Surface, CanBeCancelled) {
  const auto refuse = [](std::string_view, double) { return false; };
  EXPECT_EQ(error_message(ErrorCode::cancelled, [&] { return Surface(cube(), {}, refuse); }),
            "cancelled");
}

}  // namespace
}  // namespace fairshell::test
