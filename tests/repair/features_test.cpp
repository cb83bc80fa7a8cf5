#include "fairshell/mesh/to_mesh.hpp"
#include "fairshell/support/numbers.hpp"
#include "repair/prepared.hpp"

namespace fairshell::test {
namespace {

double sharpness(const Cage& cage, int from, int to) {
  return cage.edge_sharpness[find_edge(cage.topology, VertexId(from), VertexId(to))];
}

/// normal(point, face normal) at each corner.
template <class Normal>
Mesh shaded(Mesh mesh, const Normal& normal) {
  const Cage cage = cage_of(mesh);
  for (const HalfedgeId h : cage.topology.halfedges()) {
    mesh.corner_normals.push_back(
        normal(cage.points[cage.topology.from(h)], cage.area_vector(cage.topology.face(h))));
  }
  return mesh;
}

std::string constraint_error(const Constraints& constraints) {
  Options options;
  options.constraints = constraints;
  Mesh mesh = cube();
  mesh.points.add(Point(9, 9, 9));
  return preparation_error(ErrorCode::invalid_constraint, mesh, options);
}

TEST(Creases, FollowTheirEdgesThroughAWeld) {
  Mesh mesh = unwelded(cube());
  mesh.creases = {{VertexId(23), VertexId(22), 2.5}};
  mesh.corners = {{VertexId(22), 99}};
  mesh.holes = {FaceId(4)};
  const Mesh result = to_mesh(Prepared(mesh).cage);
  const Crease& crease = result.creases.at(0);
  EXPECT_EQ(result.points[crease.from] + result.points[crease.to], Vector(2, 0, 2));
  EXPECT_EQ(crease.sharpness, 2.5);
  EXPECT_EQ(result.points[result.corners.at(0).vertex], Point(1, 1, 1));
  EXPECT_EQ(result.corners.at(0).sharpness, infinitely_sharp);
  EXPECT_EQ(result.holes, mesh.holes);
}

TEST(Creases, ThatNameNothingAreWarnedOf) {
  Mesh mesh = cube();
  mesh.creases = {{VertexId(0), VertexId(7)}, {VertexId(0), VertexId(80)}};
  mesh.corners = {{VertexId()}};
  mesh.holes = {FaceId(6)};
  const std::string warnings = Prepared(mesh).warnings();
  EXPECT_THAT(warnings,
              testing::ContainsRegex("2 crease tags.*from vertex 0 at .* to vertex 7 at"));
  EXPECT_THAT(warnings, HasSubstr("1 corner tag"));
  EXPECT_THAT(warnings, testing::ContainsRegex("1 hole tag.*face 6"));
}

TEST(Creases, ComeFromConstraintsBeforeAngleBeforeTags) {
  Mesh mesh = cube();
  mesh.creases = {{VertexId(0), VertexId(1), 2}, {VertexId(0), VertexId(2), 3}};
  Options options;
  options.constraints.creases = {{VertexId(1), VertexId(0), 0}};
  EXPECT_EQ(sharpness(Prepared(mesh, options).cage, 0, 2), 3);
  options.creases.from_tags = false;
  EXPECT_EQ(sharpness(Prepared(mesh, options).cage, 0, 2), 0);
  options.creases.angle = 30;
  const Prepared result(mesh, options);
  EXPECT_EQ(result.summary.sharp_edges, 11);
  EXPECT_EQ(sharpness(result.cage, 0, 1), 0);
}

TEST(Creases, SpareACylinderWhoseSidesMeetAtExactlyTheAngle) {
  Mesh mesh = capped_cylinder(12);
  for (Point& point : mesh.points) point = (point * 1e4).array().round() / 1e4;
  Options options;
  options.creases.angle = 30;
  EXPECT_EQ(Prepared(mesh, options).summary.sharp_edges, 24);
  options.creases.angle = 29.9;
  EXPECT_EQ(Prepared(mesh, options).summary.sharp_edges, 36);
  options.creases.angle = -1;
  EXPECT_THAT(preparation_error(ErrorCode::invalid_option, mesh, options), HasSubstr("not -1"));
}

TEST(Creases, ComeFromSplitNormalsOnlyOnRequest) {
  const Mesh mesh = shaded(capped_cylinder(5), [](const Point& point, const Vector& face) {
    return std::abs(face.z()) > 0.1 ? face : Vector(point.x(), point.y(), 0);
  });
  EXPECT_EQ(Prepared(mesh).summary.sharp_edges, 0);
  Options options;
  options.creases.from_normals = true;
  EXPECT_EQ(Prepared(unwelded(mesh), options).summary.sharp_edges, 10);
}

TEST(Cuts, SlitTheSurfaceOpen) {
  Options options;
  options.constraints.cuts = {{VertexId(5), VertexId(6)}};
  EXPECT_EQ(Prepared(grid(3, 3), options).summary.boundary_loops, 2);

  options.constraints.cuts.push_back({VertexId(5), VertexId(4)});
  options.constraints.cuts.push_back({VertexId(6), VertexId(7)});
  options.constraints.vertex_normals = {{VertexId(5), {0, 0, 2}}};
  options.constraints.creases = {{VertexId(5), VertexId(9)}};
  const Prepared result(grid(3, 3), options);
  EXPECT_EQ(result.sheets(), "3 open, 6 open");
  EXPECT_EQ(result.repairs() + result.warnings(), "");
  EXPECT_EQ(result.summary.sharp_edges, 1);
  ASSERT_EQ(result.normals.size(), 2U);
  EXPECT_EQ(result.cage.describe(result.normals[1].vertex), "vertex 5 at (1, 1, 0)");
  EXPECT_EQ(result.normals[1].normal, Vector::UnitZ());
}

TEST(Normals, OfTheMeshPointOutWhicheverWayTheFileHadThem) {
  Options options;
  options.use_mesh_normals = true;
  options.constraints.vertex_normals = {{VertexId(7), {0, 0, 5}}};
  const Mesh smooth = shaded(cube(), [](const Point& point, const Vector&) { return point; });
  const Mesh inside_out =
      shaded(reversed(cube()), [](const Point& point, const Vector&) { return Vector(-point); });
  const Mesh mixed = [&] {
    Mesh mesh = reversed(cube(), 0, 2);
    for (int i = 0; i < 24; ++i)
      mesh.corner_normals.push_back(mesh.points[mesh.faces.corner_vertex(i)]);
    return mesh;
  }();
  for (const Mesh& mesh : {smooth, inside_out, mixed}) {
    const Prepared result(mesh, options);
    ASSERT_EQ(result.normals.size(), 8U);
    for (const auto& [v, normal] : result.normals) {
      const Vector expected = v == VertexId(7) ? Vector(0, 0, 1) : mesh.points[v].normalized();
      EXPECT_TRUE(normal.isApprox(expected)) << v.index();
    }
  }
}

TEST(Normals, OfFlatShadingAreLeftFree) {
  Options options;
  options.use_mesh_normals = true;
  const Prepared result(shaded(cube(), [](const Point&, const Vector& face) { return face; }),
                        options);
  EXPECT_TRUE(result.normals.empty());
  EXPECT_THAT(result.warnings(), HasSubstr("left free at 8 vertices"));
}

TEST(Constraints, ThatCannotHoldAreNamed) {
  const auto normals = [](std::vector<VertexNormal> list) {
    Constraints constraints;
    constraints.vertex_normals = std::move(list);
    return constraint_error(constraints);
  };
  const VertexId v(7);
  EXPECT_THAT(normals({{v, {0, 0, 0}}}), HasSubstr("vertex 7 at (1, 1, 1) is zero"));
  EXPECT_THAT(normals({{v, {0, HUGE_VAL, 0}}}), HasSubstr("is not finite"));
  EXPECT_THAT(normals({{v, {1, 1, 1}}, {v, {1, 0, 1}}}), HasSubstr("contradicts"));
  EXPECT_EQ(normals({{v, {1, 1, 1}}, {v, {2, 2, 2}}}), "<no error>");
  EXPECT_THAT(normals({{VertexId(8), {1, 1, 1}}}), HasSubstr("(9, 9, 9), which is in no face"));
  EXPECT_THAT(normals({{VertexId(9), {1, 1, 1}}}), HasSubstr("vertex 9, which the mesh lacks"));

  Constraints constraints;
  constraints.corners = {{v, -1}};
  EXPECT_THAT(constraint_error(constraints), HasSubstr("must be 0 or more, not -1"));
  constraints.cuts = {{VertexId(0), v}};
  EXPECT_THAT(constraint_error(constraints), testing::ContainsRegex("a cut names .* no edge"));
}

TEST(Summary, CountsTheTopology) {
  Mesh mesh = combined(torus(), with_faces_edited(grid(3, 3), [](int f, auto& loop) {
                         if (f == 4) loop.clear();
                       }));
  mesh.parts = {{"frame", FaceId(32)}};
  const MeshSummary summary = Prepared(mesh).summary;
  EXPECT_EQ(summary.genus, 1);
  EXPECT_EQ(summary.boundary_loops, 2);
  EXPECT_EQ(summary.boundary_edges, 16);
  EXPECT_EQ(summary.components.at(1).name, "frame");
  EXPECT_EQ(summary.components.at(1).genus, 0);
  EXPECT_EQ(summary.inner_valences, (std::map<int, int>{{4, 32}}));
  EXPECT_EQ(summary.boundary_valences, (std::map<int, int>{{2, 4}, {3, 8}, {4, 4}}));
}

}  // namespace
}  // namespace fairshell::test
