#include <BRep_Tool.hxx>
#include <gp_Pnt.hxx>

#include "interpolation/solved.hpp"
#include "support/occt/shape_checks.hpp"

namespace fairshell::test {
namespace {

void expect_sound_shape(const Solved& solved, Layout layout, int solids) {
  const ShellBuilder builder(solved.surface, layout);
  std::vector<Point> singular;
  for (const VertexId v : solved.surface.singular_vertices)
    singular.push_back(solved.mesh.cage.points[v]);
  EXPECT_EQ(shape_faults(builder.shape(), singular), "");
  EXPECT_EQ(builder.solid_count(), solids);
  if (solids > 0) {
    EXPECT_NEAR(volume_of(builder.shape()) / volume(solved.surface), 1, 1e-6);
  }
  if (layout == Layout::packed) return;
  for (const VertexId v : solved.mesh.cage.topology.vertices()) {
    const gp_Pnt point = BRep_Tool::Pnt(builder.vertex(v));
    EXPECT_LT((Point(point.X(), point.Y(), point.Z()) - solved.mesh.cage.points[v]).norm(), 1e-10);
  }
}

TEST(Shapes, AreValidAndPassThroughTheVertices) {
  for (const Method method : interpolating_methods) {
    for (const Layout layout : {Layout::bezier, Layout::quad, Layout::packed}) {
      SCOPED_TRACE(::testing::Message()
                   << static_cast<int>(method) << " " << static_cast<int>(layout));
      expect_sound_shape(Solved(cube(), method), layout, 1);
      expect_sound_shape(Solved(quad_fan(3, 4), method), layout, 0);
    }
    Options options = unaltered(method);
    options.creases.angle = 80;
    expect_sound_shape(Solved(capped_cylinder(6), options), Layout::quad, 1);
  }
}

}  // namespace
}  // namespace fairshell::test
