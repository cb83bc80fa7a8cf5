#include <numeric>
#include <random>

#include "fairshell/mesh/to_mesh.hpp"
#include "fairshell/support/numbers.hpp"
#include "repair/prepared.hpp"

namespace fairshell::test {
namespace {

Mesh moved(const Mesh& mesh, const Vector& offset) {
  return transformed(mesh, Eigen::Affine3d(Eigen::Translation3d(offset)));
}

/// All vertices at one point made one, as in STL.
Mesh fused(const Mesh& mesh) {
  return with_faces_edited(mesh, [&](int, std::vector<VertexId>& loop) {
    for (VertexId& v : loop) {
      const auto first = std::find(mesh.points.begin(), mesh.points.end(), mesh.points[v]);
      v = VertexId(static_cast<int>(first - mesh.points.begin()));
    }
  });
}

Mesh with_face(Mesh mesh, std::initializer_list<int> loop) {
  mesh.faces.add(loop);
  return mesh;
}

void expect_cube(const Mesh& mesh, const std::string& repairs, const Options& options = {}) {
  const Prepared result(mesh, options);
  EXPECT_EQ(result.repairs(), repairs);
  EXPECT_EQ(result.sheets(), "6 closed") << repairs;
  EXPECT_EQ(result.summary.vertices, 8) << repairs;
  EXPECT_NEAR(result.volume(), 8, 1e-4) << repairs;
}

TEST(Repair, LeavesACleanMeshExactlyAsItIs) {
  for (const Mesh& mesh : {torus(), grid(3, 2), uv_sphere(360, 3), capped_cylinder(360)}) {
    const Prepared result(mesh);
    EXPECT_EQ(as_obj(to_mesh(result.cage)), as_obj(mesh));
    EXPECT_EQ(result.repairs() + result.warnings(), "");
  }
}

TEST(Repair, DropsWhatIsUnusedOrRepeated) {
  Mesh spare;
  spare.points = {Point(9, 9, 9)};
  expect_cube(combined(spare, cube()), "unused 1");
  expect_cube(with_face(with_face(cube(), {3, 1, 0, 2}), {1, 3, 2, 0}), "repeated faces 2");
  expect_cube(fused(combined(cube(), reversed(cube()))), "unused 8, repeated faces 6");
  expect_cube(with_face(cube(), {0, 0, 7}), "repeated corners 1, zero area 1");
  expect_cube(with_faces_edited(cube(), [](int f, auto& loop) { loop.push_back(loop[f % 2 * 3]); }),
              "repeated corners 6");

  const Prepared result(combined(spare, cube()));
  EXPECT_EQ(result.cage.describe(VertexId(0)), "vertex 1 at (-1, -1, -1)");
  EXPECT_FALSE(result.survivor[VertexId(0)].valid());

  spare.points = torus().points;
  EXPECT_THAT(Prepared(combined(cube(), spare)).warnings(), HasSubstr("32 of the 40 vertices"));
}

TEST(Repair, CollapsesAPoleOfCoincidentVertices) {
  const Mesh pinched = [] {
    Mesh mesh = capped_cylinder(6);
    for (Point& point : mesh.points) point.head<2>() *= point.z() > 0 ? 1e-16 : 1;
    return mesh;
  }();
  const Prepared result(pinched);
  EXPECT_EQ(result.repairs(), "zero length 5, zero area 1");
  EXPECT_EQ(result.sheets(), "7 closed");
  EXPECT_NEAR(result.volume(), std::sqrt(3), 1e-12);
}

TEST(Repair, ClosesTheGapThatASliverLeaves) {
  Mesh mesh = with_faces_edited(cube(), [](int f, auto& loop) {
    if (f == 2) loop = {loop[3], loop[0], VertexId(8), VertexId(9), loop[1], loop[2]};
  });
  mesh.points.insert(mesh.points.end(), {Point(-0.5, -1, -1), Point(0.5, -1, -1)});
  const Prepared polygons(with_face(with_face(mesh, {0, 9, 8}), {0, 1, 9}));
  EXPECT_EQ(polygons.repairs(), "zero area 2");
  EXPECT_EQ(polygons.sheets(), "6 closed");

  const Prepared triangles(unwelded(triangulated(with_face(mesh, {0, 1, 9, 8}))));
  EXPECT_EQ(triangles.sheets(), "16 closed");
  EXPECT_NEAR(triangles.volume(), 8, 1e-12);
}

TEST(Repair, WeldsSeamsAtAnyScaleAndPlace) {
  expect_cube(jittered(unwelded(cube()), 5e-7, 1), "welded 16");
  expect_cube(moved(unwelded(cube()), {1e6, -1e6, 1e6}), "welded 16");
  expect_cube(unwelded(with_face(reversed(cube(), 0, 2), {4, 5, 7, 6})),
              "unused 4, repeated faces 1, welded 16, flipped 2");
  for (const double scale : {1e-9, 1e-3, 1e5}) {
    const Mesh mesh = transformed(unwelded(cube()), Eigen::Affine3d(Eigen::Scaling(scale)));
    EXPECT_EQ(Prepared(mesh).sheets(), "6 closed");
  }
  const Mesh far_apart = combined(cube(), moved(cube(), {1e8, 0, 0}));
  EXPECT_EQ(Prepared(unwelded(far_apart)).sheets(), "6 closed, 6 closed");
}

TEST(Repair, WeldsOnlyAsFarAsAsked) {
  const Mesh cracked = jittered(unwelded(cube()), 1e-3, 1);
  EXPECT_EQ(Prepared(cracked).summary.components.size(), 6U);
  Options options;
  for (const double tolerance : {0.01, 100.0}) {
    options.repair.weld_tolerance = tolerance;
    EXPECT_EQ(Prepared(cracked, options).sheets(), "6 closed");
  }
  options.repair.weld = false;
  EXPECT_EQ(Prepared(unwelded(cube()), options).repairs(), "");
}

TEST(Repair, WeldsAMirroredHalfThatWasNotTurnedOver) {
  const Mesh half = grid(2, 2, [](double x, double y) { return x * y; });
  const Prepared result(
      combined(half, transformed(half, Eigen::Affine3d(Eigen::Scaling(-1.0, 1.0, 1.0)))));
  EXPECT_EQ(result.repairs(), "welded 3, flipped 4");
  EXPECT_EQ(result.sheets(), "8 open");
}

TEST(Repair, WeldsObjectsToOneAnotherOnlyIfThatClosesThem) {
  Mesh box = unwelded(cube());
  box.parts = {{"ends", FaceId(0)}, {"walls", FaceId(2)}};
  expect_cube(box, "welded 16");

  Mesh corner = combined(grid(1, 1), moved(unwelded(grid(2, 1)), {1, 0, 0}));
  corner.parts = {{"mat", FaceId(0)}, {"floor", FaceId(1)}};
  EXPECT_EQ(Prepared(corner).sheets(), "1 open, 2 open");
  EXPECT_THAT(Prepared(corner).warnings(), HasSubstr(R"("mat" and "floor", were kept apart)"));
  Options options;
  options.repair.weld_tolerance = 0;
  EXPECT_EQ(Prepared(corner, options).sheets(), "3 open");
}

TEST(Repair, KeepsBodiesThatTouchApart) {
  for (const Vector& offset : {Vector(2, 2, 2), Vector(2, 2, 0), Vector(2, 0, 0)}) {
    SCOPED_TRACE(offset.transpose());
    const Mesh pair = combined(cube(), moved(cube(), offset));
    EXPECT_EQ(Prepared(pair).repairs(), "");
    EXPECT_EQ(Prepared(unwelded(pair)).repairs(), "welded 32");
    for (const Mesh& mesh : {unwelded(pair), fused(pair)}) {
      EXPECT_EQ(Prepared(mesh).sheets(), "6 closed, 6 closed");
      EXPECT_EQ(Prepared(triangulated(mesh)).sheets(), "12 closed, 12 closed");
      EXPECT_NEAR(Prepared(mesh).volume(), 16, 1e-12);
    }
  }
  EXPECT_EQ(Prepared(combined(grid(2, 2), moved(grid(2, 2), {2, 2, 0}))).repairs(), "");
  EXPECT_EQ(Prepared(combined(grid(2, 2), reversed(grid(2, 2)))).sheets(), "4 open, 4 open");
}

TEST(Repair, SplitsOffAFinAndSaysWhere) {
  Mesh mesh = cube();
  mesh.first_number = 1;
  mesh.points.insert(mesh.points.end(), {Point(1, -3, -1), Point(-1, -3, -1)});
  const Prepared result(with_face(mesh, {0, 1, 8, 9}));
  EXPECT_EQ(result.sheets(), "6 closed, 1 open");
  EXPECT_EQ(result.repairs(), "split vertices 2, split edges 1");
  EXPECT_THAT(result.warnings(), HasSubstr("vertex 1 at (-1, -1, -1)"));
  EXPECT_THAT(result.warnings(), HasSubstr("1 non-manifold edge"));
}

TEST(Repair, TurnsClosedSheetsOutwardAndOpenOnesLikeMostFaces) {
  expect_cube(reversed(cube()), "flipped 6");
  expect_cube(reversed(cube(), 0, 5), "flipped 5");
  EXPECT_EQ(as_obj(to_mesh(Prepared(reversed(cube(), 1, 4)).cage)), as_obj(cube()));
  EXPECT_EQ(as_obj(to_mesh(Prepared(reversed(grid(3, 1), 0, 1)).cage)), as_obj(grid(3, 1)));
  EXPECT_EQ(as_obj(to_mesh(Prepared(reversed(grid(3, 1), 1)).cage)), as_obj(reversed(grid(3, 1))));
}

TEST(Repair, KeepsOneSideOfWhatHasNoVolume) {
  EXPECT_EQ(Prepared(with_face(grid(1, 1), {0, 2, 3, 1})).sheets(), "1 open");
  const Prepared pillow(with_face(with_face(grid(1, 1), {0, 2, 3}), {0, 3, 1}));
  EXPECT_EQ(pillow.sheets(), "1 open");
  EXPECT_THAT(pillow.warnings(), HasSubstr("face 0 near (0.5, 0.5, 0) encloses no volume"));
  const Mesh foil = transformed(cube(), Eigen::Affine3d(Eigen::Scaling(1.0, 1.0, 1e-5)));
  EXPECT_EQ(Prepared(foil).sheets(), "6 closed");
}

TEST(Repair, RefusesAMoebiusStripNamingAnEdge) {
  const Mesh strip = with_face(grid(3, 1), {3, 4, 0, 7});
  EXPECT_THAT(preparation_error(ErrorCode::invalid_mesh, strip),
              testing::ContainsRegex("one-sided.*the edge from vertex [0-9] at"));
}

TEST(Repair, RefusesAFaceThatRunsRoundAHole) {
  Mesh mesh = grid(3, 3);
  mesh.faces = {};
  mesh.faces.add({0, 3, 15, 12, 0, 5, 9, 10, 6, 5});
  EXPECT_THAT(preparation_error(ErrorCode::invalid_mesh, mesh), HasSubstr("runs round a hole"));
}

TEST(Repair, RefusesWhatCannotBeMended) {
  const auto fault = [](const Mesh& mesh) {
    return preparation_error(ErrorCode::invalid_mesh, mesh);
  };
  EXPECT_EQ(fault({}), "the mesh has no faces");
  EXPECT_THAT(fault(with_face(cube(), {0, 1, 8})), HasSubstr("face 6 uses vertex 8, which is out"));
  EXPECT_THAT(fault(with_face(cube(), {0, 1, -1})), HasSubstr("face 6 uses vertex -1"));
  EXPECT_THAT(fault(with_face(cube(), {0, 1})), HasSubstr("face 6 has fewer than three"));
  EXPECT_THAT(fault(transformed(cube(), Eigen::Affine3d(Eigen::Scaling(1.0, 0.0, 0.0)))),
              HasSubstr("no face of the mesh has an area"));
  Mesh mesh = cube();
  mesh.parts = {{"late", FaceId(7)}};
  EXPECT_THAT(fault(mesh), HasSubstr("\"late\" starts at face 7"));
  mesh = cube();
  mesh.corner_normals.resize(8, Vector::UnitX());
  EXPECT_THAT(fault(mesh), HasSubstr("8 corner normals for 24 face corners"));
  mesh.points[VertexId(3)].y() = std::nan("");
  EXPECT_THAT(fault(mesh), HasSubstr("vertex 3 at (1, nan, -1) is not a finite point"));
}

TEST(Repair, RefusesWhatIsBeyondTheLimits) {
  const auto fault = [](const Mesh& mesh) {
    return preparation_error(ErrorCode::limit_exceeded, mesh);
  };
  EXPECT_THAT(fault(uv_sphere(1001, 2)),
              HasSubstr("(0, 0, -1) has more than the limit of 1000 edges"));
  EXPECT_THAT(fault(capped_cylinder(1001)), HasSubstr("limit of 1000 sides"));
  EXPECT_THAT(fault(moved(cube(), {1e200, 0, 0})), HasSubstr("lies beyond the limit"));
}

Options joining() {
  Options options;
  options.repair.join_triangles = true;
  return options;
}

TEST(JoinTriangles, RestoresTheQuadsOfAnExport) {
  for (const Mesh& mesh : {cube(), jittered(torus(), 0.1, 1), quad_ball(5)}) {
    EXPECT_EQ(as_obj(to_mesh(Prepared(triangulated(mesh), joining()).cage)), as_obj(mesh));
  }
}

TEST(JoinTriangles, StaysInStepAfterATrueTriangle) {
  const Mesh row = with_faces_edited(grid(6, 1), [](int f, auto& loop) {
    std::rotate(loop.begin(), loop.begin() + 3, loop.end());
    if (f == 0) loop.erase(loop.begin() + 1);
  });
  EXPECT_EQ(as_obj(to_mesh(Prepared(triangulated(row), joining()).cage)),
            as_obj(to_mesh(Prepared(row).cage)));
}

TEST(JoinTriangles, FindsTheQuadsByShapeWhenTheOrderIsLost) {
  Mesh mesh = triangulated(quad_ball(8));
  const FaceList ordered = std::exchange(mesh.faces, {});
  std::vector<int> order(ordered.count());
  std::iota(order.begin(), order.end(), 0);
  std::shuffle(order.begin(), order.end(), std::mt19937(1));
  for (const int f : order) mesh.faces.add(ordered[FaceId(f)]);
  const Prepared result(mesh, joining());
  EXPECT_EQ(result.repairs(), "joined 384");
  EXPECT_EQ(result.summary.inner_valences, (std::map<int, int>{{3, 8}, {4, 378}}));
}

TEST(JoinTriangles, KeepsCreasesAndHoles) {
  Mesh mesh = triangulated(cube());
  mesh.creases = {{VertexId(3), VertexId(0)}};
  mesh.holes = {FaceId(2)};
  const Prepared result(mesh, joining());
  EXPECT_EQ(result.repairs() + result.warnings(), "joined 4");
  EXPECT_EQ(result.summary.sharp_edges, 1);
  EXPECT_EQ(result.summary.holes, 1);
}

TEST(JoinTriangles, IsSuggestedWithRetopologyForADenseMesh) {
  const Mesh dense = triangulated(grid(50, 50));
  EXPECT_THAT(Prepared(dense).warnings(), testing::ContainsRegex("5000 triangles.*fairshell fit"));
  EXPECT_EQ(Prepared(dense, joining()).warnings(), "");
}

}  // namespace
}  // namespace fairshell::test
