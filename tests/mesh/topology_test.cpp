#include <gmock/gmock.h>

#include "fairshell/mesh/components.hpp"
#include "fairshell/mesh/split.hpp"
#include "support/errors.hpp"
#include "support/meshes.hpp"

namespace fairshell::test {
namespace {

TEST(Topology, FansTurnCounterClockwiseFromTheBoundary) {
  const Cage cage = cage_of(grid(2, 2));
  std::vector<int> neighbours;
  for (const HalfedgeId h : cage.topology.fan(VertexId(1))) {
    neighbours.push_back(cage.topology.to(h).index());
  }
  EXPECT_THAT(neighbours, testing::ElementsAre(2, 4));
  EXPECT_EQ(cage.topology.valence(VertexId(1)), 3);
  EXPECT_TRUE(find_edge(cage.topology, VertexId(1), VertexId(0)).valid());
  EXPECT_FALSE(find_edge(cage.topology, VertexId(0), VertexId(4)).valid());
}

TEST(Topology, RefusesFacesThatMeetInAVertexAlone) {
  FaceList faces;
  faces.add({0, 1, 2});
  faces.add({0, 3, 4});
  EXPECT_EQ(error_message(ErrorCode::invalid_mesh, [&] { return Topology(faces, 5); }),
            "vertex 0 is not manifold");
}

TEST(Split, JoinsTheQuadsAsTheirVerticesWould) {
  for (const Mesh& mesh : {uv_sphere(5, 3), grid(2, 3), capped_cylinder(7)}) {
    const Topology split = split_into_quads(cage_of(mesh).topology);
    const Topology by_vertices(split.face_list(), split.vertex_count());
    for (const HalfedgeId h : split.halfedges()) EXPECT_EQ(split.twin(h), by_vertices.twin(h));
  }
}

TEST(Components, FollowTheOrderOfTheFaces) {
  const Components components = connected_components(cage_of(combined(cube(), torus())).topology);
  ASSERT_EQ(components.faces.count(), 2);
  EXPECT_EQ(components.faces[ComponentId(0)].size(), 6U);
  EXPECT_EQ(components.of_face[FaceId(6)], ComponentId(1));
}

}  // namespace
}  // namespace fairshell::test
